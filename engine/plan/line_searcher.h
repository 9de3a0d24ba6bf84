// Finds the lines of a buffer that one program matches.
//
// The sieve and the bit streams run over many lines at once. The matchers only ever see one line,
// as a whole text, so they know nothing of terminators.
#pragma once

#include <criba/match.h>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/plan/line_buffer.h"
#include "engine/plan/searcher.h"
#include "engine/plan/shortcuts.h"

namespace criba::detail {

class LineSearcher {
 public:
  // Whether the program finds the same in a buffer as one text as it does in its lines.
  static bool LinesMakeNoDifference(const Tree& tree, char terminator, bool hides_cr);

  // `searcher` is used for single lines. `names_cr` holds of all of its patterns or of none.
  LineSearcher(Searcher& searcher, bool names_cr) : searcher_(searcher), names_cr_(names_cr) {}

  void Begin(const LineBuffer& buffer);

  // The first line that matches from `from` on, which starts a line and never decreases; or an
  // unset span.
  Span Next(size_t from);
  // In place of that: how many match, and the first `limit` of them, which is at least one.
  size_t Count();
  void Select(std::vector<Span>& lines, size_t limit);

  std::string Explain(const LineBuffer& sample);

 private:
  void Prepare(const LineBuffer& buffer);
  // Settles at least the line at `from`, unless it loads the streams or the sieve starts to rest.
  // Sets `from` to the first line that is not settled. Without `with_start`, the `start` of the
  // line that it returns may be any position in that line.
  Span Step(size_t& from, bool with_start);
  Span FollowScout(Scout& scout, size_t& from, bool with_start);
  // Calls `take` on further lines that the sieve has at hand, if its hits prove them, for as long
  // as that returns true.
  template <class Take>
  void Drain(size_t& from, bool with_start, const Take& take);
  // A terminator beyond ASCII can cut a character in two.
  [[nodiscard]] bool HitsProveLines(const Proof& proof) const {
    return proof.of != Proof::Of::kNothing && ends_.terminator < 0x80;
  }
  // The line of a hit that proves it, and that lies in or after the line at `from`.
  [[nodiscard]] Span LineOf(Span hit, size_t from, bool with_start) const {
    return {with_start ? buffer_.StartOf(from, hit.start) : hit.start, buffer_.EndOf(hit.end)};
  }
  [[nodiscard]] bool Proves(const Proof& proof, size_t start, size_t end) const;
  [[nodiscard]] bool ProvesInLine(const Proof& proof, size_t start, size_t end) const;
  bool FollowHit(Scout& scout, size_t at, size_t& resume);
  Span TestLine(size_t& from);

  Searcher& searcher_;
  bool names_cr_;
  bool lines_matter_ = true;
  LineBuffer buffer_;
  LineEnds ends_;
  Span line_;  // Of the last hit that was verified.
  std::optional<Shortcuts> shortcuts_;
};

}  // namespace criba::detail
