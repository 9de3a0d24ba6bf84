#include "engine/plan/clues.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "engine/plan/items.h"
#include "engine/sieve/probe_sieve.h"

namespace criba::detail {
namespace {

constexpr size_t kMaxClues = 6;
// A longer factor is no rarer in practice. One that could be the whole match may be longer.
constexpr size_t kUsefulLength = 32;
// A longer match is so rare that proving it saves little. A sieve has this many buckets.
constexpr size_t kMaxPreciseLength = 12;
constexpr size_t kMaxPreciseFactors = 8;
// These bound the work on a huge pattern.
constexpr size_t kMaxStarts = 64;
constexpr size_t kMaxVariedItems = 16;
// In nanoseconds: of finding a hit and then its witness.
constexpr float kWitnessedHitCost = 20;
constexpr LookSet kEndLooks = Bit(Look::kTextEnd) | Bit(Look::kLineEnd);

// Whether a text could start with both, although they end in different places.
bool Ambiguous(const Factor& a, const Factor& b) {
  if (a.size() == b.size()) return false;
  for (size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    if ((a[i] & b[i]).empty()) return false;
  }
  return true;
}

// For each byte of text, with a sieve of its own, which is fastest with one factor.
float OwnCost(const Clue& clue) {
  const auto count = static_cast<float>(clue.factors.size());
  return clue.HitsCost() + 0.002F * count + (count > 1 ? 0.02F : 0);
}

enum class Aim : uint8_t { kText, kLines, kRule };

class ClueFinder {
 public:
  ClueFinder(const Patterns& patterns, const Sample& sample, const GramCounts& grams,
             size_t max_factors, Aim aim, ClueCost cost)
      : patterns_(patterns),
        expr_(patterns.expr()),
        sample_(sample),
        grams_(grams),
        max_factors_(max_factors),
        aim_(aim),
        cost_(cost) {}

  std::vector<Clue> Find(NodeId root) {
    const std::vector<Item> items = ItemsOf(patterns_, root);
    // What is left from each item on.
    std::vector<Shape> rests(items.size() + 1);
    for (size_t i = items.size(); i-- > 0;) {
      rests[i] = items[i].shape;
      rests[i].Append(rests[i + 1]);
    }
    WitnessFinder witnesses(patterns_, items, sample_);
    std::vector<Clue> clues;
    std::vector<Stretch> before;
    size_t covered = 0;  // The items before this are in a factor that an earlier start extends.
    for (size_t i = 0, starts = 0; i < items.size() && starts < kMaxStarts; ++i) {
      if (i >= covered &&
          (rests[i].min > 0 || (aim_ == Aim::kLines && (items[i].shape.looks & kEndLooks) != 0))) {
        covered = FindFrom({items, rests, witnesses, i}, before, clues);
        ++starts;
      }
      if (expr_.op(items[i].node) == Op::kAlternate && items[i].repeat.min > 0) {
        AddUnion(expr_.children(items[i].node), before, items.size() == 1, clues);
      }
      AppendStretches(patterns_, items[i], before);
    }
    if (aim_ != Aim::kRule && rests[0].has_wide && rests[0].max <= kMaxPreciseLength) {
      AddPreciseProof({items, rests, witnesses, 0}, clues);
    }
    return clues;
  }

  // Adds the clue that has the best factors of each of `choices`.
  void AddUnion(std::span<const NodeId> choices, std::vector<Stretch> before, bool whole,
                std::vector<Clue>& clues) {
    if (choices.size() > max_factors_) return;
    Clue all;
    Stretch inner = {.min = kNoLimit};
    for (const NodeId choice : choices) {
      const std::vector<Clue> found =
          ClueFinder(patterns_, sample_, grams_, max_factors_ / choices.size(), aim_, cost_)
              .Find(choice);
      if (found.empty()) return;
      const auto one = std::ranges::min_element(found, {}, cost_);
      const Stretch its = Total(one->before);
      inner = {inner.bytes | its.bytes, std::min(inner.min, its.min), std::max(inner.max, its.max)};
      if (all.factors.empty()) all.proof = one->proof;
      whole &= one->proof.of != Proof::Of::kNothing &&
               one->proof.looks_before == all.proof.looks_before &&
               one->proof.looks_after == all.proof.looks_after;
      all.has_line_end |= one->has_line_end;
      all.factors.insert(all.factors.end(), one->factors.begin(), one->factors.end());
    }
    if (inner.max > 0) before.push_back(inner);
    all.before = std::move(before);
    all.proof = whole ? all.proof : Proof();
    if (whole) all.proof.of = ProofOfExact(all.factors);
    Add(std::move(all), clues);
  }

 private:
  struct Place {
    const std::vector<Item>& items;
    const std::vector<Shape>& rests;
    WitnessFinder& witnesses;
    size_t index;
  };

  // Adds the clues whose factors start at an item, or with the end of the one before. Returns the
  // next item that is worth starting at.
  size_t FindFrom(Place place, const std::vector<Stretch>& before, std::vector<Clue>& clues) {
    const bool first = place.index == 0;
    Spelling spelling(patterns_, max_factors_, first ? FactorList::kMaxLength : kUsefulLength);
    const size_t next = Extend(place, spelling, {.before = before}, first, clues);
    if (first || before.empty() || before.back().min == 0) return next;

    const Item& last = place.items[place.index - 1];
    if (last.shape.max == 0 || IsCommon(last.shape.last)) return next;
    Clue clue = {.before = before};
    const bool copies = expr_.op(last.node) == Op::kClass && last.shape.min != last.shape.max &&
                        !last.shape.has_wide;
    const size_t taken = copies ? std::min<size_t>(last.shape.min, kUsefulLength / 2) : 1;
    for (size_t i = 0; i < taken; ++i) spelling.Append(last.shape.last);
    Stretch& shortened = clue.before.back();
    for (size_t* size : {&shortened.min, &shortened.max, &shortened.max_to_test}) {
      if (*size != kNoLimit) *size -= taken;
    }
    Extend(place, spelling, std::move(clue), false, clues);
    return next;
  }

  // One factor for a small class beyond ASCII allows other characters too. A few can be exact.
  void AddPreciseProof(Place place, std::vector<Clue>& clues) {
    const auto proves = [](const Clue& clue) { return clue.proof.of != Proof::Of::kNothing; };
    if (std::ranges::any_of(clues, proves)) return;
    Spelling spelling(patterns_, std::min(max_factors_, kMaxPreciseFactors), kMaxPreciseLength);
    spelling.precise = true;
    std::vector<Clue> found;
    Extend(place, spelling, {}, true, found);
    std::ranges::copy_if(found, std::back_inserter(clues), proves);
  }

  // Appends item after item, and adds a clue at the end and before each step that adds factors.
  size_t Extend(Place place, Spelling spelling, Clue clue, bool whole, std::vector<Clue>& clues) {
    size_t next = place.items.size();
    const size_t lead = spelling.open.empty() ? 0 : spelling.open[0].size();
    const auto add = [&](Spelling last, size_t index) {
      if (place.rests[index].min > 0) last.Append(place.rests[index].first);
      const bool exact = whole && last.exact && index == place.items.size();
      last.Close();
      Clue found = clue;
      found.factors = std::move(last.closed);
      found.proof = exact ? clue.proof : Proof();
      if (exact) found.proof.of = ProofOfExact(found.factors);
      if (!exact) Trim(found.factors);
      if (!exact && !found.factors.empty()) {
        const size_t known = std::ranges::min(found.factors, {}, &Factor::size).size();
        found.witness = place.witnesses.Find(place.index, known - std::min(known, lead));
        if (found.witness) found.witness->distance += lead;
      }
      Add(std::move(found), clues);
    };
    size_t i = place.index;
    size_t varied = 0;
    for (bool started = lead > 0; i < place.items.size() && !spelling.open.empty(); ++i) {
      const Item& item = place.items[i];
      const bool at_an_end = !started || place.rests[i].max == 0;
      if (expr_.op(item.node) == Op::kLook && item.repeat.min > 0 && at_an_end) {
        if (started && aim_ == Aim::kLines && (item.shape.looks & kEndLooks) != 0) {
          AddLineEnd(spelling, clue, clues);
        }
        (started ? clue.proof.looks_after : clue.proof.looks_before) |= item.shape.looks;
        continue;
      }
      const bool simple = item.shape.min == item.shape.max && expr_.op(item.node) != Op::kAlternate;
      if (!simple && ++varied > kMaxVariedItems) break;
      if (!simple && started) add(spelling, i);
      started |= item.shape.max > 0;
      spelling.Append(item.node, item.repeat);
      const bool long_enough = !spelling.open.empty() && spelling.open[0].size() >= kUsefulLength;
      if (!simple || long_enough || spelling.open.empty()) next = std::min(next, i + 1);
    }
    add(std::move(spelling), i);
    return next;
  }

  void AddLineEnd(Spelling spelling, const Clue& so_far, std::vector<Clue>& clues) const {
    ByteSet ends;
    for (const char byte : kLineEndBytes) ends.Add(byte);
    spelling.Append(ends | ByteSet::Of('\r'));
    spelling.Close();
    Add({.factors = std::move(spelling.closed), .before = so_far.before, .has_line_end = true},
        clues);
  }

  [[nodiscard]] bool IsCommon(const ByteSet& set) const {
    return set.size() > 64 && sample_.Rate(set) > 0.8F;
  }

  // A last set that nearly all bytes are in takes time to check and tells nothing.
  void Trim(std::vector<Factor>& factors) const {
    for (Factor& factor : factors) {
      while (factor.size() > 1 && IsCommon(factor.back())) factor.pop_back();
    }
  }

  // The bytes of a factor are far from independent, so all but the rarest count for about half.
  [[nodiscard]] float RateOf(const Factor& factor) const {
    float rarest = 1;
    float product = 1;
    size_t repeats = 0;
    for (size_t i = 0; i < factor.size(); ++i) {
      // Digits follow digits, and letters follow letters: a long run is hardly rarer than a short
      // one.
      const bool is_class = factor[i].size() > 2;
      repeats = i > 0 && is_class && !(factor[i] & factor[i - 1]).empty() ? repeats + 1 : 0;
      if (repeats > 1) continue;
      const float rate =
          is_class ? std::min(1.0F, 2 * sample_.Rate(factor[i])) : sample_.Rate(factor[i]);
      rarest = std::min(rarest, rate);
      product *= repeats > 0 ? Root(rate) : rate;
      if (product < 1e-20F) break;
    }
    const float guess = Root(rarest) * Root(product) * Root(Root(Root(Root(product))));
    const std::optional<float> seen = grams_.Rate(factor);
    return seen ? *seen + guess / 8 : guess;
  }

  void Add(Clue clue, std::vector<Clue>& clues) const {
    const auto& factors = clue.factors;
    if (factors.empty() || std::ranges::any_of(factors, &Factor::empty)) return;
    for (const Factor& factor : factors) clue.hit_rate += RateOf(factor);
    // The starts to try: a stretch goes back until it meets a byte that is not its own.
    float window = 0;
    for (const Stretch& stretch : clue.before) {
      if (stretch.min == stretch.max) continue;
      const float run = 1 / std::max(1e-5F, sample_.Rate(~stretch.bytes));
      window += 4 + std::min(2 * run, static_cast<float>(stretch.max - stretch.min));
    }
    clue.hit_cost = clue.proof.of != Proof::Of::kNothing ? 15 : 80 + window;
    const auto same = [&](const Clue& other) {
      return other.factors == factors && other.HitsCost() <= clue.HitsCost();
    };
    if (std::ranges::none_of(clues, same)) clues.push_back(std::move(clue));
  }

  const Patterns& patterns_;
  const Expr& expr_;
  const Sample& sample_;
  const GramCounts& grams_;
  size_t max_factors_;
  Aim aim_;
  ClueCost cost_;
};

}  // namespace

Proof::Of ProofOfExact(const std::vector<Factor>& factors) {
  for (auto a = factors.begin(); a != factors.end(); ++a) {
    const auto clashes = [&](const Factor& b) { return Ambiguous(*a, b); };
    if (std::any_of(factors.begin(), a, clashes)) return Proof::Of::kMatch;
  }
  return Proof::Of::kSpan;
}

// Where there are hits, there tend to be near misses too.
float Clue::Witnessed() const { return witness ? Root(witness->pass_rate) : 1; }

float Clue::HitsCost() const {
  return hit_rate * (hit_cost * Witnessed() + (witness ? kWitnessedHitCost : 0));
}

std::vector<Clue> FindClues(const Patterns& patterns, std::span<const Branch> branches,
                            bool by_line_end) {
  const Sample sample({});
  const GramCounts grams(sample);
  ClueFinder finder(patterns, sample, grams, ProbeSieve::kMaxFactors,
                    by_line_end ? Aim::kLines : Aim::kText, OwnCost);
  std::vector<Clue> clues;
  if (branches.size() == 1) {
    clues = finder.Find(branches[0].root);
  } else if (branches.size() <= ProbeSieve::kMaxFactors) {
    std::vector<NodeId> roots;
    for (const Branch& branch : branches) roots.push_back(branch.root);
    finder.AddUnion(roots, {}, true, clues);
    // A hit does not say whose it is.
    for (Clue& clue : clues) clue.proof.of = std::min(clue.proof.of, Proof::Of::kMatch);
  }
  std::ranges::stable_sort(clues, {}, OwnCost);
  // A hit that is a match saves so much where hits are common that such a clue always gets a try.
  if (clues.size() > kMaxClues) {
    const auto proves = std::find_if(clues.begin() + kMaxClues, clues.end(), [](const Clue& clue) {
      return clue.proof.of != Proof::Of::kNothing;
    });
    if (proves != clues.end()) std::swap(*proves, clues[kMaxClues - 1]);
    clues.resize(kMaxClues);
  }
  return clues;
}

std::vector<Clue> FindRuleClues(const Patterns& patterns, NodeId root, const Sample& sample,
                                const GramCounts& grams, size_t max_factors, ClueCost cost) {
  return ClueFinder(patterns, sample, grams, max_factors, Aim::kRule, cost).Find(root);
}

}  // namespace criba::detail
