// The bar of --progress, on standard error: redrawn in place on a terminal, else a line a second.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "run/stopwatch.h"
#include "select/tally.h"

namespace criba::command {

class Progress {
 public:
  struct State {
    std::string_view name;  // The file being searched, which need not be kept.
    uint64_t position = 0;  // In that file,
    uint64_t size = 0;      // whose size is 0 if it is not known.
    uint64_t searched = 0;  // Bytes of text in all files.
  };

  Progress();

  // Whether it is time to draw again.
  [[nodiscard]] bool due() const { return Clock::now() >= next_; }
  void Draw(const State& state);
  // Takes the bar off the terminal, to make room for other text.
  void Erase();
  // Leaves a last line, with a full bar.
  void Finish(const Tally& total);

 private:
  bool terminal_;
  bool drawn_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_ = start_;
};

}  // namespace criba::command
