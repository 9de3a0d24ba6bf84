// Whether a scan is worth threads, judged anew after every few chunks from the time that they took.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <utility>

namespace criba::detail {

class ThreadPolicy {
 public:
  using Duration = std::chrono::nanoseconds;

  static constexpr uint64_t kUnknown = UINT64_MAX;

  // It judges after each `period` bytes. `start_cost` is the time that starting threads takes.
  ThreadPolicy(uint64_t period, Duration start_cost)
      : period_(period), start_cost_(start_cost), stage_time_(-start_cost.count()) {}

  // Many threads may call this at once.
  void AddStageTime(Duration time) {
    stage_time_.fetch_add(time.count(), std::memory_order_relaxed);
  }

  // A chunk of `bytes` took `time` to cut, and `remaining` bytes come after it.
  void AddCut(uint64_t bytes, Duration time, uint64_t remaining) {
    bytes_ += bytes;
    cutting_time_ += time;
    if (bytes_ < period_) return;
    const auto periods_left =
        static_cast<double>(remaining) / static_cast<double>(std::exchange(bytes_, 0));
    const Duration staging(stage_time_.exchange(0));
    const Duration cutting = std::exchange(cutting_time_, {});
    all_staging_ += staging;
    if (wants_threads_) {
      // Threads that are running get the benefit of the doubt, so that they do not start and stop.
      wants_threads_ = 2 * kCuttingDominates * staging >= cutting;
      return;
    }
    // A stream is taken to go on for as long again. A second thread saves half of the work ahead.
    const auto ahead = remaining == kUnknown ? 1.0 * all_staging_ : periods_left * staging;
    wants_threads_ =
        kCuttingDominates * staging >= cutting && remaining >= period_ && ahead / 2 >= start_cost_;
    if (wants_threads_) start_cost_ = {};
  }

  // The threads have stopped for some other reason.
  void Pause() { wants_threads_ = false; }

  [[nodiscard]] bool wants_threads() const { return wants_threads_; }

 private:
  // Cutting is serial. Where it takes this many times as long as all the stages, threads only spin:
  // unpacking gzip to search for one word was no faster on two, and used twice the processor time.
  static constexpr int kCuttingDominates = 8;

  uint64_t period_;
  Duration start_cost_;
  bool wants_threads_ = false;
  Duration all_staging_{};
  // The rest are for the present period.
  uint64_t bytes_ = 0;
  Duration cutting_time_{};
  // It starts below zero, since the first chunks pay for fresh memory and a plan, which says
  // nothing about the rest.
  std::atomic<Duration::rep> stage_time_;
};

}  // namespace criba::detail
