#include "engine/scan/pipeline.h"

#include <sched.h>
#include <tbb/parallel_pipeline.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "engine/scan/thread_policy.h"
#include "engine/system/array.h"
#include "engine/system/team.h"
#include "kernels/kernels.h"

namespace criba {
namespace detail {
namespace {

// Four buffers share a huge page.
constexpr size_t kHomeSize = kHugePage / 4;
// On a file in the page cache, with 1 MiB of L2 for each core, 128 KiB and 1 MiB took 20% longer,
// and 256 KiB 6%. With half that cache, all from 256 KiB to 1 MiB took about as long.
// A buffer also has to hold the start of a line that the chunk before has left.
constexpr size_t kChunkSize = kHomeSize - (size_t{8} << 10);
// A shorter file has such small chunks that clearing a huge page takes longer than their faults.
constexpr uint64_t kLongFile = 8 * kHugePage;
// How many chunks' worth of bytes make a line long, and are timed to judge the worth of threads.
constexpr size_t kManyChunks = 4;
// One chunk to work on, and one that waits for its turn at an ordered stage.
constexpr size_t kSlotsPerThread = 2;
// What a process pays for its first threads, on a virtual machine and with TBB yet to be loaded.
// Where they are cheaper, overrating them loses no more than this.
constexpr std::chrono::milliseconds kFirstThreadsCost(8);

using Clock = std::chrono::steady_clock;

// The part of that cost, in nanoseconds, that the next scan must repay by itself. It falls by what
// threads would have saved earlier scans, so many short ones together start them.
std::atomic<int64_t> unpaid_start_cost = ThreadPolicy::Duration(kFirstThreadsCost).count();

// A caller who sets the size of a chunk has said how much work is worth handing to a thread.
ThreadPolicy::Duration StartCost(const ScanOptions& options) {
  return ThreadPolicy::Duration(options.chunk_size != 0 ? 0
                                                        : std::max<int64_t>(0, unpaid_start_cost));
}

size_t ThreadCount(const ScanOptions& options) {
  // Asking TBB would start it, which a small input must not pay for.
  static const size_t cores = []() -> size_t {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
    return std::max(1U, std::thread::hardware_concurrency());
  }();
  return options.threads == 0 ? cores : std::min(options.threads, cores);
}

// A chunk under way.
struct alignas(64) Slot {
  uint64_t index = 0;  // Its place in the input's order.
  Cut cut;
  Chunk chunk;                // The part of the cut that is in the range.
  size_t lines = 0;           // Line ends in the chunk,
  size_t lines_skipped = 0;   // and in the cut before it.
  bool in_use = false;        // Guarded by Scan::mutex_.
  std::thread::id last_user;  // Whose cache holds the buffer.
};

class Scan {
 public:
  Scan(Cutter& cutter, const CutRules& rules, std::span<const Stage> stages,
       const ScanOptions& options)
      : cutter_(cutter),
        rules_(rules),
        options_(options),
        slots_(ScanSlots(options)),
        policy_(rules.long_line, StartCost(options)) {
    for (size_t i = 0; i < slots_.size(); ++i) slots_[i].chunk.slot = i;
    AddStep(false, [this](Slot& slot) { Load(slot); });
    bool numbered = !options.number_lines;
    for (const Stage& stage : stages) {
      if (stage.ordered && !std::exchange(numbered, true)) {
        AddStep(true, [this](Slot& slot) { Number(slot); });
      }
      AddStep(stage.ordered, [this, &stage](Slot& slot) {
        if (!slot.chunk.text.empty() && !stage.run(slot.chunk)) EndAt(slot.index + 1, {});
      });
    }
    AddStep(true, [this](Slot& slot) { delivered_ += slot.chunk.text.size(); });
  }

  Result<uint64_t, ScanError> Run() {
    if (options_.begin >= options_.end) return uint64_t{0};
    if (!CountsSkippedLines()) cutter_.Seek(options_.begin, options_.end);
    may_use_threads_ = slots_.size() > 1 && cutter_.remaining() > rules_.long_line;
    const Clock::time_point start = Now();
    while (!Ended()) {
      RunAlone();
      if (!Ended()) RunInParallel();
    }
    const ThreadPolicy::Duration time = Now() - start;
    if (unpaid_start_cost > 0) unpaid_start_cost -= time.count() / 2;
    if (auto* exception = std::get_if<std::exception_ptr>(&failure_)) {
      std::rethrow_exception(*exception);
    }
    if (auto* error = std::get_if<ScanError>(&failure_)) return *error;
    return delivered_;
  }

 private:
  using Failure = std::variant<std::monostate, ScanError, std::exception_ptr>;
  using Step = std::function<void(Slot&)>;

  // Neighbouring steps of one kind, which a thread takes in one go.
  struct Leg {
    bool ordered;
    std::vector<Step> steps;
  };

  void AddStep(bool ordered, Step step) {
    if (legs_.empty() || legs_.back().ordered != ordered) legs_.push_back({ordered, {}});
    legs_.back().steps.push_back(std::move(step));
  }

  // Runs to the end, or until threads are worth starting.
  void RunAlone() {
    Slot& slot = slots_.front();
    policy_.Pause();
    while (CutInto(slot, true)) {
      for (const Leg& leg : legs_) Take(leg, slot);
      slot.cut.buffer.DropIfOver(2 * rules_.long_line);
      if (may_use_threads_ && policy_.wants_threads()) return;
    }
  }

  void RunInParallel() {
    unpaid_start_cost = 0;
    const auto cut = [this](tbb::flow_control& control) {
      Slot& slot = Acquire();
      if (!policy_.wants_threads() || !CutInto(slot, false)) {
        Release(slot);
        control.stop();
      }
      return &slot;
    };
    auto filters = tbb::make_filter<void, Slot*>(tbb::filter_mode::serial_in_order, cut);
    for (const Leg& leg : std::span(legs_).first(legs_.size() - 1)) {
      const auto mode =
          leg.ordered ? tbb::filter_mode::serial_in_order : tbb::filter_mode::parallel;
      filters = filters & tbb::make_filter<Slot*, Slot*>(mode, [this, &leg](Slot* slot) {
                  Take(leg, *slot);
                  return slot;
                });
    }
    const auto last =
        tbb::make_filter<Slot*, void>(tbb::filter_mode::serial_in_order, [this](Slot* slot) {
          Take(legs_.back(), *slot);
          Release(*slot);
        });
    Team(ThreadCount(options_)).Run([&] { tbb::parallel_pipeline(slots_.size(), filters & last); });
  }

  // A free slot, if possible the one whose buffer is in this thread's cache.
  Slot& Acquire() {
    const std::thread::id self = std::this_thread::get_id();
    const auto rank = [self](const Slot& slot) {
      if (slot.in_use) return 3;
      if (slot.last_user == self) return 0;
      return slot.last_user == std::thread::id() ? 1 : 2;
    };
    const std::lock_guard lock(mutex_);
    Slot& slot = *std::ranges::min_element(slots_, {}, rank);
    slot.in_use = true;
    slot.last_user = self;
    return slot;
  }

  void Release(Slot& slot) {
    const std::lock_guard lock(mutex_);
    slot.in_use = false;
  }

  // Once the input is known to be long, buffers move to huge pages. A chunk of small pages takes
  // over a hundred faults, and on a virtual machine those were a sixth of the time for 1 GB.
  void FindHomeFor(ChunkBuffer& buffer) {
    if (buffer.has_home() || !cutter_.Copies()) return;
    const uint64_t remaining = cutter_.remaining();
    const bool is_long = remaining == ThreadPolicy::kUnknown ? bytes_cut_ >= kHugePage
                                                             : bytes_cut_ + remaining >= kLongFile;
    if (!is_long) return;
    if (vacant_.empty()) vacant_ = huge_pages_.emplace_back(kHugePage);
    buffer.MoveTo(vacant_.first(kHomeSize));
    vacant_ = vacant_.subspan(kHomeSize);
  }

  bool CutInto(Slot& slot, bool alone) {
    if (Ended()) return false;
    try {
      FindHomeFor(slot.cut.buffer);
      const Clock::time_point start = Now();
      const Result<Cutter::Outcome, ScanError> outcome = cutter_.Next(slot.cut, alone);
      if (!outcome) {
        EndAt(next_index_, outcome.error());
      } else if (*outcome == Cutter::Outcome::kEnd) {
        EndAt(next_index_, {});
      } else if (*outcome == Cutter::Outcome::kCut) {
        policy_.AddCut(slot.cut.size, Now() - start, cutter_.remaining());
        slot.index = next_index_++;
        bytes_cut_ += slot.cut.size;
        if (slot.cut.offset + slot.cut.size >= options_.end) EndAt(next_index_, {});
        return true;
      }
    } catch (...) {
      EndAt(next_index_, std::current_exception());
    }
    return false;
  }

  void Take(const Leg& leg, Slot& slot) {
    const Clock::time_point start = Now();
    try {
      for (const Step& step : leg.steps) {
        if (slot.index < end_index_.load(std::memory_order_relaxed)) step(slot);
      }
    } catch (...) {
      EndAt(slot.index, std::current_exception());
    }
    policy_.AddStageTime(Now() - start);
  }

  void Load(Slot& slot) {
    const Cut& cut = slot.cut;
    if (std::optional<ScanError> error = cutter_.Load(slot.cut)) {
      EndAt(slot.index, std::move(*error));
      return;
    }
    const size_t begin = LineStartFrom(cut, options_.begin);
    slot.chunk.text = cut.text.substr(begin, LineStartFrom(cut, options_.end) - begin);
    slot.chunk.offset = cut.offset + begin;
    if (CountsSkippedLines()) {
      slot.lines_skipped =
          kernels::Active().count_byte(cut.text.substr(0, begin), rules_.terminator);
    }
    if (options_.number_lines) {
      slot.lines = kernels::Active().count_byte(slot.chunk.text, rules_.terminator);
    }
  }

  [[nodiscard]] bool CountsSkippedLines() const {
    return options_.number_lines && options_.first_line == 0;
  }

  // Where in `cut` the first line starts that does not start before `offset` in the input.
  [[nodiscard]] size_t LineStartFrom(const Cut& cut, uint64_t offset) const {
    if (offset <= cut.offset) return 0;
    const size_t terminator = cut.text.find(rules_.terminator, offset - cut.offset - 1);
    return terminator == std::string_view::npos ? cut.text.size() : terminator + 1;
  }

  void Number(Slot& slot) {
    slot.chunk.first_line = next_line_ + slot.lines_skipped;
    next_line_ = slot.chunk.first_line + slot.lines;
  }

  // Drops the chunks from `index` on. The earliest reason is the one that a single thread would
  // have met, so it wins; and a plain stop hides a failure in what was only read ahead.
  void EndAt(uint64_t index, Failure failure) {
    const std::lock_guard lock(mutex_);
    if (index > end_index_ || (index == end_index_ && failure.index() != 0)) return;
    end_index_ = index;
    failure_ = std::move(failure);
  }

  // The first look at the clock costs page faults, which a small input is spared.
  [[nodiscard]] Clock::time_point Now() const {
    return may_use_threads_ ? Clock::now() : Clock::time_point();
  }

  [[nodiscard]] bool Ended() const { return end_index_ != UINT64_MAX; }

  Cutter& cutter_;
  const CutRules& rules_;
  const ScanOptions& options_;
  std::vector<Leg> legs_;
  std::vector<Array<char>> huge_pages_;
  std::span<char> vacant_;  // What no buffer has of the last one.
  std::vector<Slot> slots_;
  ThreadPolicy policy_;
  bool may_use_threads_ = false;
  uint64_t next_index_ = 0;
  uint64_t next_line_ = std::max<uint64_t>(options_.first_line, 1);
  uint64_t bytes_cut_ = 0;
  uint64_t delivered_ = 0;
  std::mutex mutex_;
  std::atomic<uint64_t> end_index_ = UINT64_MAX;
  Failure failure_;
};

}  // namespace

CutRules RulesFor(char terminator, const ScanOptions& options) {
  const size_t max_line = std::clamp<size_t>(options.max_line, 1, SIZE_MAX / (4 * kManyChunks));
  const size_t size = std::min(options.chunk_size == 0 ? kChunkSize : options.chunk_size, max_line);
  return {terminator, size, kManyChunks * size, max_line};
}

Result<uint64_t, ScanError> RunStages(Cutter& cutter, const CutRules& rules,
                                      std::span<const Stage> stages, const ScanOptions& options) {
  return Scan(cutter, rules, stages, options).Run();
}

}  // namespace detail

size_t ScanSlots(const ScanOptions& options) {
  const size_t threads = detail::ThreadCount(options);
  return threads == 1 ? 1 : threads * detail::kSlotsPerThread;
}

}  // namespace criba
