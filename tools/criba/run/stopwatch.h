// Measuring how long a part of the run takes.
#pragma once

#include <chrono>

namespace criba::command {

using Clock = std::chrono::steady_clock;

// The time since it was made. One that is off reads zero, and spares a short run the page faults of
// a first look at the clock.
class Stopwatch {
 public:
  explicit Stopwatch(bool on) : on_(on), start_(Now()) {}

  [[nodiscard]] Clock::duration elapsed() const { return Now() - start_; }

 private:
  [[nodiscard]] Clock::time_point Now() const { return on_ ? Clock::now() : Clock::time_point(); }

  bool on_;
  Clock::time_point start_;
};

}  // namespace criba::command
