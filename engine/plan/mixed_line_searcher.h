// Finds the matches in a line that ends with a CRLF, for a set in which only some patterns name CR.
//
// Those see more of the line than the others, so each pattern is searched on its own.
#pragma once

#include <criba/match.h>

#include <cstddef>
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
  // A pattern that matches the line, and the next of its matches that is known.
  struct Runner {
    Searcher* searcher = nullptr;
    std::string_view text;
    Match next;
  };

  static void Advance(Runner& runner, size_t from);
  [[nodiscard]] bool Beats(const Match& a, const Match& b) const;
  // Null if none has a match from `from` on.
  Runner* Leader(size_t from);

  Finder& finder_;
  std::vector<size_t> matching_;
  std::vector<Runner> runners_;
};

}  // namespace criba::detail
