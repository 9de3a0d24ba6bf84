#include "engine/automata/words.h"

#include <algorithm>

#include "engine/automata/algebra.h"
#include "engine/automata/finiteness.h"
#include "engine/automata/reach.h"
#include "engine/automata/spelling.h"

namespace criba::detail::automata {
namespace {

constexpr Char kNoLetter = UINT32_MAX;

// Lists words by length. A depth-first search takes only the arcs from which the rest of the length
// can be made up exactly, so it never backs out of a dead end and needs no DFA.
class WordLister {
 public:
  // `a` is trim.
  WordLister(const Ref& a, Context& context)
      : a_(*a), back_(Reverse(a, context)), context_(context) {}

  std::vector<std::string> First(size_t count) {
    Closer closer(back_->rows);
    std::vector<State> level = {back_->start};
    while (!level.empty() && words_.size() < count) {
      closer.Close(level);
      Spend(level.size() * sizeof(State));
      levels_.push_back(level);
      if (std::ranges::binary_search(level, a_.start)) ListLongest(count);
      level.clear();
      for (const State state : levels_.back()) {
        for (const Arc arc : back_->rows[state]) {
          if (arc.symbol != kEpsilon) level.push_back(arc.to);
        }
      }
    }
    return std::move(words_);
  }

 private:
  void Spend(size_t bytes) { context_.CheckBytes(spent_ += bytes + 48); }

  // The least letter from `least` on that leads from `states` into `level`.
  [[nodiscard]] Char NextLetter(std::span<const State> states, Char least,
                                std::span<const State> level) const {
    Char best = kNoLetter;
    for (const State state : states) {
      for (const Arc arc : a_.rows[state]) {
        if (arc.symbol == kEpsilon || a_.alphabet.first(arc.symbol) > best) break;
        if (!std::ranges::binary_search(level, arc.to)) continue;
        const auto ranges = a_.alphabet.letters(arc.symbol).ranges();
        const auto range = std::ranges::lower_bound(ranges, least, {}, &CharRange::last);
        if (range != ranges.end()) best = std::min(best, std::max(least, range->first));
      }
    }
    return best;
  }

  // Lists the words whose length is that of the last level.
  void ListLongest(size_t count) {
    const size_t length = levels_.size() - 1;
    std::vector<std::vector<State>> path = {{a_.start}};
    closer_.Close(path[0]);
    Word word;
    for (Char least = 0; words_.size() < count;) {
      Char letter = kNoLetter;
      if (word.size() < length) {
        letter = NextLetter(path.back(), least, levels_[length - word.size() - 1]);
      } else {
        words_.push_back(SpellWord(a_.alphabet, word));
        Spend(words_.back().capacity());
        if (words_.size() % 1024 == 0) context_.Progress(words_.size(), "words");
      }
      if (letter != kNoLetter) {
        path.push_back(Move(a_, path.back(), *a_.alphabet.Find(letter)));
        closer_.Close(path.back());
        word.push_back(letter);
        least = 0;
      } else {
        if (word.empty()) return;
        least = word.back() + 1;
        word.pop_back();
        path.pop_back();
      }
    }
  }

  const Machine& a_;
  Ref back_;
  Context& context_;
  Closer closer_{a_.rows};
  std::vector<std::vector<State>> levels_;  // The states that accept some word of each length.
  std::vector<std::string> words_;
  size_t spent_ = 0;
};

std::string Shown(const Alphabet& alphabet, Char letter) {
  if (letter > kMaxScalar && !alphabet.Find(letter)) return "The next symbol";
  const std::string text = SpellWord(alphabet, {&letter, 1});
  return alphabet.has_names() || IsPlain(text) ? text : Quote(text);
}

}  // namespace

std::vector<State> Run(const Machine& a, std::span<const Char> word, const Context& context) {
  Closer closer(a.rows);
  std::vector<State> states = {a.start};
  closer.Close(states);
  if (context.tracing()) context.Trace("start  " + SpellSet(a, states));
  for (const Char letter : word) {
    const std::optional<Symbol> symbol = a.alphabet.Find(letter);
    if (!symbol) {
      context.Trace(Shown(a.alphabet, letter) + " is not in the alphabet.");
      return {};
    }
    states = Move(a, states, *symbol);
    closer.Close(states);
    if (context.tracing()) {
      context.Trace("on " + Shown(a.alphabet, letter) + "   " + SpellSet(a, states));
    }
  }
  return states;
}

std::vector<std::string> Words(const Ref& a, size_t count, Context& context) {
  Context untraced = context.Untraced();
  const Ref trim = Trim(a, untraced);
  // A list that is sure to pass the limit need not be started.
  if (count > context.max_input_states() && FindLoop(trim, untraced)) context.CheckStates(count);
  return WordLister(trim, untraced).First(count);
}

}  // namespace criba::detail::automata
