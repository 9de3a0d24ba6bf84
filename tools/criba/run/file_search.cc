#include "run/file_search.h"

#include <array>

#include "io/input.h"
#include "io/transcode.h"
#include "print/line_details.h"
#include "text/utf8.h"

namespace criba::command {
namespace {

// -I skips a file that has a NUL this near its start, as grep does. Of text that can only be read
// in order, it sees no more than the first chunk, since that is printed without waiting for more.
constexpr size_t kBinaryHead = size_t{32} << 10;
// Text in a legacy encoding gives itself away within a few letters, so a chunk needs only a glance.
constexpr size_t kCharactersToCheck = 256;

}  // namespace

FileSearch::FileSearch(const Settings& settings, const Query& query, FileLabel label, Output& out)
    : settings_(settings),
      query_(query),
      label_(std::move(label)),
      out_(out),
      selector_(query, settings),
      context_(settings),
      text_(settings, label_.name, label_.shown, label_.size),
      json_(settings, label_.name),
      group_separator_(GroupSeparator(settings.print)),
      remaining_(selector_.limit()),
      check_utf8_(query.needs_utf8()) {}

std::optional<ScanError> FileSearch::Scan(const Source& text, const ScanOptions& options,
                                          const Observer& observe) {
  if (const auto* file = std::get_if<DescriptorSource>(&text);
      file != nullptr && settings_.binary == Binary::kSkip) {
    SkipIfBinary(Peek(file->descriptor, kBinaryHead));
  }
  if (!wants_more()) return std::nullopt;
  jobs_.resize(ScanSlots(options));
  const bool prints_lines = settings_.print.report == Report::kLines;
  const auto conclude = [&](const Chunk& chunk) {
    if (jobs_[chunk.slot].not_utf8 && check_utf8_.exchange(false)) {
      out_.Warn(label_.name +
                ": warning: not UTF-8, so the pattern's non-ASCII characters may not "
                "match; name the encoding, as in --encoding latin1");
    }
    return observe(chunk);
  };
  const auto select = [&](const Chunk& chunk) {
    Select(chunk, jobs_[chunk.slot]);
    return true;
  };
  const auto settle = [&](const Chunk& chunk) {
    const bool more = Settle(chunk, jobs_[chunk.slot]);
    return (prints_lines || conclude(chunk)) && more;
  };
  const auto format = [&](const Chunk& chunk) {
    Job& job = jobs_[chunk.slot];
    if (!job.has_long_line()) Format(job, job.formatted);
    return true;
  };
  const auto write = [&](const Chunk& chunk) {
    Write(jobs_[chunk.slot]);
    return conclude(chunk);
  };
  const std::array<Stage, 4> stages{
      {{false, select}, {true, settle}, {false, format}, {true, write}}};
  const Result<uint64_t, ScanError> scanned =
      ScanChunks(text, settings_.match.format.terminator,
                 std::span(stages).first(prints_lines ? 4 : 2), options);
  if (!scanned) return scanned.error();
  earlier_bytes_ += *scanned;
  earlier_lines_ = last_line_;
  return std::nullopt;
}

void FileSearch::SkipIfBinary(std::string_view head) {
  if (!HoldsNul(head.substr(0, kBinaryHead))) return;
  remaining_ = 0;
  check_utf8_ = false;
}

void FileSearch::Select(const Chunk& chunk, Job& job) const {
  job.chunk = chunk;
  job.chunk.offset += earlier_bytes_;
  if (job.chunk.offset == 0 && chunk.text.starts_with(kUtf8Mark)) {
    job.chunk.text.remove_prefix(kUtf8Mark.size());
    job.chunk.offset = kUtf8Mark.size();
  }
  selector_.Select(job.chunk.text, job.selection);
  job.not_utf8 = check_utf8_ && !IsValidUtf8(chunk.text, kCharactersToCheck);
}

bool FileSearch::Settle(const Chunk& chunk, Job& job) {
  Selection& selection = job.selection;
  job.chunk.first_line = earlier_lines_ + chunk.first_line;
  if (settings_.follow && settings_.scan.number_lines) {
    last_line_ =
        job.chunk.first_line - 1 + CountLineEnds(chunk.text, settings_.match.format.terminator);
  }
  const uint64_t offset = earlier_bytes_ + chunk.offset;
  if (offset == 0 && settings_.binary == Binary::kSkip) SkipIfBinary(chunk.text);
  selection.Truncate(remaining_);
  remaining_ -= selection.count;
  tally_.lines += selection.count;
  if (remaining_ == 0 && !selection.lines.empty()) {
    limit_offset_ =
        job.chunk.offset + std::min(selection.lines.back().end + 1, job.chunk.text.size());
  }
  // Bytes past the limit depend on where the chunk happened to end, and so are left out.
  const uint64_t end = std::min(offset + chunk.text.size(), limit_offset_.value_or(UINT64_MAX));
  tally_.bytes += end - std::min(end, offset);
  if (settings_.print.report == Report::kLines) {
    job.margin = context_.Advance(job.chunk, selection.lines);
  } else if (settings_.print.report == Report::kRuleCounts) {
    CountPatterns(selection);
  }
  return wants_more();
}

void FileSearch::CountPatterns(const Selection& selection) {
  auto line = selection.lines.begin();
  for (const LinePattern& pair : selection.patterns) {
    while (line != selection.lines.end() && line->start < pair.line.start) ++line;
    if (line != selection.lines.end() && *line == pair.line) {
      ++tally_.lines_by_pattern[pair.pattern];
    }
  }
}

void FileSearch::Format(Job& job, Output& out) const {
  job.matches = 0;
  job.withheld.reset();
  if (job.selection.lines.empty() && job.margin.after == 0) return;
  // Where many lines are shown, one look at the chunk is cheaper than a look at each.
  const bool many = job.selection.lines.size() > job.chunk.text.size() / 2048;
  const bool check_for_nul = settings_.binary != Binary::kPrint &&
                             (!many || !job.margin.before.empty() || HoldsNul(job.chunk.text));
  LineDetails details(query_.matcher(), job.selection, job.chunk.offset);
  ShownLines(job.chunk, job.selection.lines, job.margin, settings_, [&](const ShownLine& line) {
    if (check_for_nul && HoldsNul(line.text)) {
      if (line.selected && !job.withheld) job.withheld = line.offset + line.text.find('\0');
      return false;
    }
    if (line.starts_group) out.Append(group_separator_);
    if (settings_.print.json) {
      job.matches += json_.PrintLine(line, details, out);
    } else {
      text_.PrintLine(line, details, out);
    }
    return true;
  });
}

void FileSearch::Write(Job& job) {
  const uint64_t before = out_.total();
  if (settings_.print.json && job.selection.count > 0 && !std::exchange(begun_, true)) {
    json_.PrintBegin(out_);
  }
  if (job.has_long_line()) Format(job, out_);
  out_.Take(job.formatted);
  job.margin = {};
  tally_.bytes_printed += out_.total() - before;
  tally_.matches += job.matches;
  if (job.withheld && !withheld_) {
    withheld_ = job.withheld;
    out_.Warn(label_.name +
              ": binary file matches: lines that hold a NUL are not printed without -a");
  }
}

Tally FileSearch::Finish() {
  tally_.files = 1;
  tally_.files_with_lines = tally_.lines > 0 ? 1 : 0;
  const Report report = settings_.print.report;
  if (report == Report::kCount) text_.PrintCount(tally_.lines, out_);
  if (report == (tally_.lines > 0 ? Report::kNameIfAny : Report::kNameIfNone)) {
    text_.PrintName(out_);
  }
  if (begun_) json_.PrintEnd(tally_, withheld_, stopwatch_.elapsed(), out_);
  return std::move(tally_);
}

}  // namespace criba::command
