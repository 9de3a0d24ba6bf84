// One run of the command: what all its files share, and what is reported after the last of them.
#pragma once

#include <atomic>
#include <optional>

#include "io/input.h"
#include "io/output.h"
#include "io/walk.h"
#include "run/file_search.h"
#include "run/progress.h"
#include "select/query.h"
#include "select/tally.h"
#include "settings/settings.h"

namespace criba::command {

class Run {
 public:
  // Throws a Refusal.
  explicit Run(const Settings& settings);

  // Searches an entry on all threads, and prints its results as they come.
  void Search(const Entry& entry);

  // Searches an entry on this thread alone, beside other such calls, leaving its results in `held`.
  // It gives nothing if Search suits the entry better, or as soon as `cancelled` is set.
  std::optional<Tally> TrySearch(const Entry& entry, Output& held,
                                 const std::atomic<bool>& cancelled) const;

  // Whether the entry would keep one thread busy for long, and leave the others idle.
  [[nodiscard]] bool IsLargeArchive(const Entry& entry) const;

  // Adds a file's results to the run's.
  void Conclude(const Tally& tally);
  // Says something about a file, unless -s was given.
  void Warn(const Entry& entry, std::string_view message);
  // As Warn, and makes the exit status 2.
  void Fail(const Entry& entry, const ScanError& error);

  // Whether further files could change neither the output nor the exit status.
  [[nodiscard]] bool settled() const;
  // Prints the totals, and gives the exit status.
  int Finish();

  // Opens an entry, unless it is the file that the results are going to.
  [[nodiscard]] Result<OpenFile, std::string> Open(const Entry& entry) const;
  [[nodiscard]] FileLabel Label(const Entry& entry, const OpenFile& file) const;
  // What --explain, --progress and prompt printing need done after each chunk of `file`.
  FileSearch::Observer Observe(const Entry& entry, const OpenFile& file, bool decoded);

  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] const Query& query() const { return query_; }
  [[nodiscard]] const Tally& total() const { return total_; }
  Output& out() { return out_; }

 private:
  [[nodiscard]] const std::string& Name(const Entry& entry) const;
  void Explain(std::string_view sample);

  const Settings& settings_;
  Stopwatch stopwatch_{settings_.stats};  // Off, it keeps the times in JSON repeatable.
  std::optional<Progress> progress_;
  Output out_;
  Query query_;
  Clock::duration compile_time_;
  std::optional<struct stat> output_file_;
  bool explained_ = false;
  bool failed_ = false;
  Tally total_;
};

}  // namespace criba::command
