// Finds the matches in a line that ends with a CRLF, for a set in which only some patterns name CR.
//
// Those see more of the line than the others, so each pattern is searched on its own. A backward
// pass first marks where its matches start, and it is then searched only from a start that wins:
// finding a long match again each time that a short one overlaps it would take quadratic time.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/plan/finder.h"
#include "engine/plan/line_buffer.h"

namespace criba::detail {

class MixedLineSearcher {
 public:
  explicit MixedLineSearcher(Finder& finder) : finder_(finder) {}

  // Appends them.
  void FindAll(const LineBuffer& buffer, Span line, std::vector<Match>& matches);

 private:
  // A pattern that matches the line.
  struct Runner {
    Searcher* searcher = nullptr;
    size_t pattern = 0;
    size_t first_mark = 0;  // Of its marks in starts_, one for each position that it sees.
    size_t positions = 0;
    size_t next_start = 0;
  };

  void Enter(size_t pattern, std::string_view text);
  std::optional<Match> Next(size_t from);

  Finder& finder_;
  std::vector<size_t> matching_;
  std::vector<Runner> runners_;
  std::vector<bool> starts_;
};

}  // namespace criba::detail
