#include "run/run.h"

#include <unistd.h>

#include "io/system.h"
#include "print/totals.h"

namespace criba::command {
namespace {

// A plain file past this size is better shared among the threads than given to one.
constexpr off_t kLargestSmallFile = off_t{4} << 20;
// An archive of this size takes longer to unpack than threads take to start.
constexpr off_t kLargeArchive = off_t{1} << 20;
// The most results, and the longest line, that are held for a file until its turn comes.
constexpr size_t kMostHeld = size_t{1} << 20;

}  // namespace

Run::Run(const Settings& settings)
    : settings_(settings),
      out_([this] {
        if (progress_) progress_->Erase();
      }),
      query_(settings, out_),
      compile_time_(stopwatch_.elapsed()) {
  if (settings.progress) progress_.emplace();
  // Every group of lines is printed with a separator before it, so that files are independent.
  out_.Omit(GroupSeparator(settings.print).size());
  struct stat status {};
  if (settings.print.report == Report::kLines && settings.max_count > 1 &&
      fstat(STDOUT_FILENO, &status) == 0 && S_ISREG(status.st_mode)) {
    output_file_ = status;
  }
}

const std::string& Run::Name(const Entry& entry) const {
  return entry.path == "-" ? settings_.print.label : entry.path;
}

Result<OpenFile, std::string> Run::Open(const Entry& entry) const {
  if (entry.kind == Entry::Kind::kFailure) return entry.cause;
  Result<OpenFile, std::string> file =
      OpenFile::Open(entry.path, entry.kind == Entry::Kind::kStream);
  if (file && output_file_ && IsSameFile(file->status(), *output_file_)) {
    return std::string("input file is also the output");
  }
  return file;
}

FileLabel Run::Label(const Entry& entry, const OpenFile& file) const {
  return {Name(entry), settings_.print.file_names.value_or(entry.in_directory),
          file.regular() ? static_cast<uint64_t>(file.status().st_size) : UINT64_MAX};
}

FileSearch::Observer Run::Observe(const Entry& entry, const OpenFile& file, bool decoded) {
  return [this, &entry, &file, decoded, searched = total_.bytes](const Chunk& chunk) mutable {
    Explain(chunk.text);
    if (settings_.print.line_buffered || !file.regular()) out_.Flush();
    searched += chunk.text.size();
    if (progress_ && progress_->due()) {
      const uint64_t position =
          decoded ? lseek(file.descriptor(), 0, SEEK_CUR) : chunk.offset + chunk.text.size();
      const uint64_t size = file.regular() && !settings_.follow ? file.status().st_size : 0;
      progress_->Draw({Name(entry), position, size, searched});
    }
    return true;
  };
}

void Run::Search(const Entry& entry) {
  if (entry.kind == Entry::Kind::kLoop) return Warn(entry, "warning: recursive directory loop");
  if (entry.kind == Entry::Kind::kStream) out_.Flush();
  const Result<OpenFile, std::string> file = Open(entry);
  if (!file) return Fail(entry, {.message = file.error()});

  FileSearch search(settings_, query_, Label(entry, *file), out_);
  const off_t start = entry.path == "-" ? lseek(STDIN_FILENO, 0, SEEK_CUR) : -1;
  try {
    const Source text = file->Text(settings_.decode);
    const bool decoded = std::holds_alternative<Reader>(text);
    if (const auto error = search.Scan(text, settings_.scan, Observe(entry, *file, decoded))) {
      Fail(entry, *error);
    }
    // As with grep, the next program to read standard input goes on from where -m stopped.
    if (start >= 0 && !decoded) {
      const bool stopped = search.limit_offset() && search.selected() == settings_.max_count;
      lseek(STDIN_FILENO, stopped ? start + static_cast<off_t>(*search.limit_offset()) : 0,
            stopped ? SEEK_SET : SEEK_END);
    }
  } catch (const std::bad_alloc&) {
    failed_ = true;
    out_.Warn(Name(entry) + ": out of memory");
  }
  Conclude(search.Finish());
}

std::optional<Tally> Run::TrySearch(const Entry& entry, Output& held,
                                    const std::atomic<bool>& cancelled) const {
  if (entry.kind != Entry::Kind::kRegular) return std::nullopt;
  try {
    const Result<OpenFile, std::string> file = Open(entry);
    if (!file || !file->regular()) return std::nullopt;
    const Source text = file->Text(settings_.decode);
    // Unpacking is serial, so archives of any size gain from being searched side by side.
    if (!std::holds_alternative<Reader>(text) && file->status().st_size > kLargestSmallFile) {
      return std::nullopt;
    }
    ScanOptions options = settings_.scan;
    options.threads = 1;
    options.max_line = std::min(options.max_line, kMostHeld);
    FileSearch search(settings_, query_, Label(entry, *file), held);
    bool complete = true;
    const auto observe = [&](const Chunk&) {
      return complete = held.total() <= kMostHeld && !cancelled;
    };
    if (search.Scan(text, options, observe) || !complete) return std::nullopt;
    return search.Finish();
  } catch (const std::bad_alloc&) {
    return std::nullopt;
  }
}

bool Run::IsLargeArchive(const Entry& entry) const {
  if (entry.kind != Entry::Kind::kRegular) return false;
  const Result<OpenFile, std::string> file = Open(entry);
  return file && file->regular() && file->status().st_size >= kLargeArchive &&
         std::holds_alternative<Reader>(file->Text(settings_.decode));
}

void Run::Conclude(const Tally& tally) {
  total_ += tally;
  if (settings_.print.line_buffered) out_.Flush();
  if (progress_ && progress_->due()) {
    progress_->Draw({std::to_string(total_.files) + " files", 0, 0, total_.bytes});
  }
}

void Run::Warn(const Entry& entry, std::string_view message) {
  if (!settings_.no_messages) out_.Warn(Name(entry) + ": " + std::string(message));
}

void Run::Fail(const Entry& entry, const ScanError& error) {
  failed_ = true;
  const bool long_line = error.cause == ScanError::Cause::kLongLine;
  Warn(entry, error.message + (long_line ? "; raise it with --max-line" : ""));
}

bool Run::settled() const {
  const Report report = settings_.print.report;
  return (settings_.max_count == 0 && report != Report::kNameIfNone) ||
         (report == Report::kNothing && total_.lines > 0);
}

void Run::Explain(std::string_view sample) {
  if (settings_.explain && !std::exchange(explained_, true)) out_.Tell(query_.Explain(sample));
}

int Run::Finish() {
  Explain({});
  if (settings_.print.report == Report::kRuleCounts) PrintRuleCounts(query_, total_, out_);
  if (settings_.print.json) PrintJsonSummary(total_, stopwatch_.elapsed(), out_);
  out_.Close();
  if (progress_) progress_->Finish(total_);
  if (settings_.stats) {
    out_.Tell(DescribeRun(query_, total_, compile_time_, stopwatch_.elapsed() - compile_time_));
  }
  if (total_.lines > 0 && (!failed_ || settings_.print.report == Report::kNothing)) return 0;
  return failed_ ? 2 : 1;
}

}  // namespace criba::command
