#include "run/follow.h"

#include <poll.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <array>
#include <list>

#include "io/growing_file.h"
#include "io/system.h"

namespace criba::command {
namespace {

// How long a file that has been replaced may be silent before it is closed. A writer goes on with
// the old file until it is told to reopen its log.
constexpr auto kGrace = std::chrono::seconds(5);
// Changes on a network file system raise no event, so there is also a look this often.
constexpr int kPollMilliseconds = 250;

// One file that has had the name, from its start or from its last truncation.
struct Generation {
  explicit Generation(OpenFile opened) : file(std::move(opened)) {}

  OpenFile file;
  std::optional<GrowingFile> text;
  std::optional<FileSearch> search;
  Clock::time_point last_change = Clock::now();
};

// A name, and the files that have had it and may still grow, the oldest first.
class Trail {
 public:
  Trail(Entry entry, Run& run)
      : entry_(std::move(entry)),
        run_(run),
        remaining_(Selector(run.query(), run.settings()).limit()) {
    entry_.kind = Entry::Kind::kRegular;
  }

  // Searches what is new, and says whether the name is still worth following.
  bool Advance() {
    OpenSuccessor();
    for (auto it = generations_.begin(); it != generations_.end() && !done_;) {
      if (std::next(it) != generations_.end() && IsSpent(*it)) it->text->Close();
      SearchBatch(*it);
      while (it->text->truncated() && !done_) {
        Conclude(*it);
        Begin(*it, true);
        SearchBatch(*it);
      }
      if (it->text->ended()) {
        Conclude(*it);
        it = generations_.erase(it);
      } else {
        ++it;
      }
    }
    if (done_ || (remaining_ == 0 && !OwesContext())) {
      for (Generation& generation : generations_) Conclude(generation);
      return false;
    }
    return true;
  }

 private:
  void OpenSuccessor() {
    struct stat status {};
    const auto is_known = [&](const Generation& generation) {
      return IsSameFile(generation.file.status(), status);
    };
    if (stat(entry_.path.c_str(), &status) == 0 && std::ranges::any_of(generations_, is_known)) {
      return;
    }
    Result<OpenFile, std::string> file = run_.Open(entry_);
    if (file && file->regular()) {
      status = file->status();
      if (std::ranges::any_of(generations_, is_known)) return;
      if (!generations_.empty()) generations_.back().last_change = Clock::now();
      Begin(generations_.emplace_back(*std::move(file)), false);
    } else if (!looked_) {
      run_.Warn(entry_, (file ? "not a regular file" : file.error()) + "; waiting for it");
    }
    looked_ = true;
  }

  // Whether the writer has left this file for the newest one, so that half a line will stay half.
  [[nodiscard]] bool IsSpent(Generation& old) {
    struct stat newest {};
    if (fstat(generations_.back().file.descriptor(), &newest) != 0 || newest.st_size == 0) {
      return false;
    }
    SearchBatch(old);
    return old.text->in_mid_line() || Clock::now() - old.last_change > kGrace;
  }

  void Begin(Generation& generation, bool was_truncated) {
    generation.text.emplace(generation.file, run_.settings(), was_truncated);
    generation.search.emplace(run_.settings(), run_.query(), run_.Label(entry_, generation.file),
                              run_.out());
  }

  void SearchBatch(Generation& generation) {
    FileSearch& search = *generation.search;
    const off_t position = generation.text->position();
    const uint64_t selected = search.selected();
    search.Limit(remaining_);
    const std::optional<ScanError> error =
        search.Scan(generation.text->Batch(), run_.settings().scan,
                    run_.Observe(entry_, generation.file, true));
    remaining_ -= search.selected() - selected;
    if (generation.text->position() != position) generation.last_change = Clock::now();
    if (error) {
      run_.Fail(entry_, *error);
      done_ = true;
    }
  }

  void Conclude(Generation& generation) { run_.Conclude(generation.search->Finish()); }

  [[nodiscard]] bool OwesContext() const {
    return !generations_.empty() && generations_.back().search->wants_more();
  }

  Entry entry_;
  Run& run_;
  uint64_t remaining_;  // Under -m, for all generations together.
  std::list<Generation> generations_;
  bool looked_ = false;
  bool done_ = false;
};

// Sleeps until a file may have changed.
class Alarm {
 public:
  Alarm() = default;
  Alarm(const Alarm&) = delete;
  ~Alarm() {
    if (events_ >= 0) close(events_);
  }

  // It is the directory that is watched, since the file may be replaced. If this fails, polling
  // still finds every change.
  void Watch(const std::string& path) const {
    const std::string directory = path.substr(0, path.rfind('/') + 1) + ".";
    inotify_add_watch(events_, directory.c_str(), IN_MODIFY | IN_CREATE | IN_MOVED_TO);
  }

  void Sleep() const {
    std::array<pollfd, 2> watched{{{events_, POLLIN, 0}, {STDOUT_FILENO, 0, 0}}};
    poll(watched.data(), watched.size(), kPollMilliseconds);
    if (watched[1].revents != 0) ExitForClosedPipe();
    std::array<char, 4096> events{};
    while (read(events_, events.data(), events.size()) > std::ssize(events) / 2) {
    }
  }

 private:
  int events_ = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
};

}  // namespace

void FollowAll(Run& run) {
  Alarm alarm;
  std::list<Trail> trails;
  Walk walk(run.settings().walk);
  for (std::optional<Entry> entry; !run.settled() && (entry = walk.Next());) {
    if (entry->kind == Entry::Kind::kStream || entry->kind == Entry::Kind::kLoop) {
      run.Search(*entry);
      continue;
    }
    alarm.Watch(entry->path);
    if (!trails.emplace_back(std::move(*entry), run).Advance()) trails.pop_back();
  }
  while (!trails.empty() && !run.settled()) {
    run.out().Flush();
    alarm.Sleep();
    trails.remove_if([](Trail& trail) { return !trail.Advance(); });
  }
}

}  // namespace criba::command
