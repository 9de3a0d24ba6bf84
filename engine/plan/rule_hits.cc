#include "engine/plan/rule_hits.h"

namespace criba::detail {
namespace {

// Of listing and refining a position that passes a kernel, and of starting a rule's matcher.
constexpr Picos kRefineCost = 5'000;
constexpr Picos kVerifyCost = 50'000;

}  // namespace

RuleHits::RuleHits(const RuleSet& rules, Workspace& workspace)
    : rules_(rules),
      workspace_(workspace),
      passes_(rules.gram_sieves().size() + rules.probe_sieves().size()) {
  for (const Program& program : rules.rest()) {
    rest_.push_back(std::make_unique<Searcher>(program, workspace));
  }
}

void RuleHits::Begin(std::string_view text, size_t stop) {
  text_ = text;
  NextText();
  for (Pass& pass : passes_) {
    pass.candidates.Begin(text, stop);
    pass.next = 0;
  }
}

Picos RuleHits::cost() const {
  size_t passed = 0;
  for (const Pass& pass : passes_) passed += pass.candidates.ever_passed();
  return cost_ + kRefineCost * static_cast<Picos>(passed);
}

RuleHits::Member& RuleHits::member(size_t rule) {
  if (members_.empty()) members_.resize(rules_.size());
  std::unique_ptr<Member>& member = members_[rule];
  if (member == nullptr) member = std::make_unique<Member>(rules_.program(rule), workspace_);
  if (std::exchange(member->text_number, text_number_) != text_number_) {
    member->bytes_read = 0;
    member->failed = {};
  }
  return *member;
}

template <class Search>
bool RuleHits::ChargeFor(Searcher& searcher, const Search& search) {
  const Picos before = searcher.verifier().cost();
  const bool found = search();
  cost_ += kVerifyCost + searcher.verifier().cost() - before;
  return found;
}

bool RuleHits::TestRest(size_t i, const Input& input) {
  return ChargeFor(rest(i), [&] { return rest(i).Test(input); });
}

bool RuleHits::FindInRest(size_t i, size_t from) {
  return ChargeFor(rest(i), [&] { return rest(i).Find(from, {}); });
}

template <bool kSpan>
bool RuleHits::Verify(const Input& input, Member& own, size_t first, size_t last) {
  const bool joins = first >= own.failed.start && first <= own.failed.end;
  const size_t from = joins ? own.failed.end : first;
  if (from > last) return false;
  Note(Path::kRuleVerified);
  own.searcher.Aim(input.text, from, input.window.end, false);
  const bool found =
      ChargeFor(own.searcher, [&] { return own.searcher.Verify<kSpan>(from, last); });
  const Outcome& outcome = own.searcher.outcome();
  own.bytes_read += std::max(outcome.examined, from) - from + 1;
  if (kSpan || !found) own.failed = {joins ? own.failed.start : first, outcome.start};
  return found;
}

template bool RuleHits::Verify<true>(const Input&, Member&, size_t, size_t);

bool RuleHits::Test(const Input& input, const Hit& hit) {
  const auto [begin, end] = input.window;
  if (hit.start < begin || hit.end > end) return false;
  const Proof& proof = rules_.proof(hit.rule);
  if (proof.of != Proof::Of::kNothing) {
    Note(Path::kRuleProves);
    return proof.LooksHold(rules_.units(), input.text, hit.start, hit.end);
  }
  const Reach& reach = rules_.reach_to_test(hit.rule);
  if (hit.start - begin < reach.total().min) return false;
  Member& own = member(hit.rule);
  if (own.failed.start <= begin && own.failed.end > end) return false;
  if (own.bytes_read <= input.window.size()) {
    const size_t first = FirstStart(reach, input.text, own, hit, begin);
    return Verify<false>(input, own, first, hit.start - reach.total().min);
  }
  // Its hits have cost as much as one search of everything, which settles the matter.
  Note(Path::kRuleSearchedWhole);
  if (own.searcher.Test(input)) return true;
  own.failed = {begin, end + 1};
  return false;
}

}  // namespace criba::detail
