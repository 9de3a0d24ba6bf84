#include "engine/automata/terms.h"

#include <algorithm>

#include "engine/automata/spelling.h"
#include "engine/syntax/escape.h"
#include "engine/syntax/limits.h"

namespace criba::detail::automata {

Terms::Terms() { Intern({}); }

Term Terms::Intern(Node node) {
  std::vector<uint64_t> key = {static_cast<uint64_t>(node.kind),
                               uint64_t{node.min} << 32 | node.max};
  key.insert(key.end(), node.items.begin(), node.items.end());
  key.insert(key.end(), node.text.begin(), node.text.end());
  for (const CharRange range : node.set.ranges()) {
    key.push_back(uint64_t{range.first} << 32 | range.last);
  }
  const auto [term, is_new] = table_.Intern(key);
  if (!is_new) return term;

  if (node.kind == Kind::kClass) node.text = SpellClass(node.set);
  const auto nullable = [this](Term item) { return nodes_[item].nullable; };
  node.nullable = node.kind == Kind::kConcat
                      ? std::ranges::all_of(node.items, nullable)
                      : node.min == 0 || std::ranges::any_of(node.items, nullable);
  node.size = node.text.size() + (node.kind == Kind::kConcat ? 0 : node.items.size());
  for (const Term item : node.items) {
    node.size += size(item);
    node.depth = std::max(node.depth, depth(item) + 1);
  }
  nodes_.push_back(std::move(node));
  return term;
}

Term Terms::Class(const CharSet& set) { return Intern({.kind = Kind::kClass, .set = set}); }

Term Terms::Name(const std::string& name) {
  return Intern({.kind = Kind::kName, .text = "(" + Escape(name) + ")"});
}

Term Terms::Join(Kind kind, List items) {
  if (items.empty()) return kEmptyWord;
  return items.size() == 1 ? items[0] : Intern({.kind = kind, .items = std::move(items)});
}

Terms::Power Terms::PowerOf(Term term) const {
  const Node& node = nodes_[term];
  return {node.kind == Kind::kRepeat ? node.items[0] : term, node.min, node.max};
}

bool Terms::IsStar(Term term) const {
  return nodes_[term].min == 0 && nodes_[term].max == kUnbounded;
}

Terms::List Terms::ItemsOf(Term term, Kind kind) const {
  return nodes_[term].kind == kind ? nodes_[term].items : List{term};
}

Term Terms::Repeat(Power power) {
  if (nodes_[power.body].nullable && power.max == 1) return power.body;
  if (power.body == kEmptyWord || (power.min == 1 && power.max == 1)) return power.body;
  if (const Power inner = PowerOf(power.body); power.max == 1 && inner.min == 1) {
    power = {inner.body, 0, inner.max};
  }
  return Intern({.kind = Kind::kRepeat, .items = {power.body}, .min = power.min, .max = power.max});
}

Term Terms::Star(Term body) {
  // Under a star, x+ and x? are x, and a sequence of optional parts is a choice among them.
  for (List open = {body}, choices;;) {
    if (open.empty()) {
      body = choices.empty() ? kEmptyWord : choices[0];
      for (size_t i = 1; i < choices.size(); ++i) body = Either(body, choices[i]);
      if (const Power power = PowerOf(body); power.min <= 1) body = power.body;
      return Repeat({body, 0, kUnbounded});
    }
    const Term term = open.back();
    open.pop_back();
    const Node& node = nodes_[term];
    if (node.kind == Kind::kEither || (node.kind == Kind::kRepeat && node.min <= 1) ||
        (node.kind == Kind::kConcat && node.nullable)) {
      open.insert(open.end(), node.items.rbegin(), node.items.rend());
    } else {
      choices.push_back(term);
    }
  }
}

bool Terms::MergePowers(List& items) {
  // A repeat takes in a copy of its body that follows it, if that has at most this many items.
  constexpr size_t kLongestBody = 32;
  const auto merge = [&](size_t count, Power a, Power b) {
    const uint32_t max = a.max == kUnbounded || b.max == kUnbounded ? kUnbounded : a.max + b.max;
    if ((max == kUnbounded ? a.min + b.min : max) > kMaxRepeatCount) return false;
    items.resize(items.size() - count);
    items.push_back(Repeat({a.body, a.min + b.min, max}));
    return true;
  };
  const auto spells = [&](Term body, size_t end, size_t count) {
    const Node& node = nodes_[body];
    const std::span<const Term> parts =
        node.kind == Kind::kConcat ? node.items : std::span<const Term>(&body, 1);
    return parts.size() == count && std::equal(parts.begin(), parts.end(), &items[end - count]);
  };
  const size_t size = items.size();
  const Power last = PowerOf(items.back());
  if (size > 1 && last.body != items.back()) {
    const Power before = PowerOf(items[size - 2]);
    if (before.body == last.body) return merge(2, before, last);
    const size_t count = nodes_[last.body].items.size();
    if (count > 1 && count < size && spells(last.body, size - 1, count)) {
      return merge(count + 1, {last.body, 1, 1}, last);
    }
  }
  for (size_t count = 1; count < std::min(size, kLongestBody); ++count) {
    const Term repeat = items[size - 1 - count];
    const Power before = PowerOf(repeat);
    if (before.body != repeat && spells(before.body, size, count)) {
      return merge(count + 1, before, {before.body, 1, 1});
    }
    // u(vu)*v is (uv)+.
    if (before.body == repeat || nodes_[before.body].kind != Kind::kConcat) continue;
    const List& body = nodes_[before.body].items;
    if (body.size() <= count || body.size() >= size) continue;
    List turned(items.end() - body.size() - 1, items.end() - count - 1);
    turned.insert(turned.end(), items.end() - count, items.end());
    if (std::equal(body.begin() + count, body.end(), turned.begin()) &&
        std::equal(body.begin(), body.begin() + count, turned.end() - count)) {
      const Term once = Join(Kind::kConcat, turned);
      return merge(turned.size() + 1, {once, before.min, before.max}, {once, 1, 1});
    }
  }
  return false;
}

// (x*y)*x* and x*(yx*)* are (x|y)*.
bool Terms::MergeStars(List& items) {
  if (items.size() < 2) return false;
  const Term left = items[items.size() - 2];
  const Term right = items.back();
  if (!IsStar(left) || !IsStar(right)) return false;
  const auto merge = [&](Term star, std::span<const Term> rest) {
    items.pop_back();
    items.back() = Star(Either(PowerOf(star).body, Concat(rest)));
    return true;
  };
  const List in_left = ItemsOf(PowerOf(left).body, Kind::kConcat);
  if (in_left.front() == right) return merge(right, std::span(in_left).subspan(1));
  const List in_right = ItemsOf(PowerOf(right).body, Kind::kConcat);
  if (in_right.back() == left) return merge(left, std::span(in_right).first(in_right.size() - 1));
  return false;
}

Term Terms::Concat(std::span<const Term> parts) {
  List items;
  for (const Term part : parts) {
    for (const Term item : ItemsOf(part, Kind::kConcat)) {
      items.push_back(item);
      while (MergePowers(items) || MergeStars(items)) continue;
    }
  }
  return Join(Kind::kConcat, std::move(items));
}

Term Terms::MergeChoices(Term a, Term b) {
  if (a == b) return a;
  if (nodes_[a].kind == Kind::kClass && nodes_[b].kind == Kind::kClass) {
    return Class(nodes_[a].set | nodes_[b].set);
  }
  const Power x = PowerOf(a);
  const Power y = PowerOf(b);
  if (x.body == y.body && std::max(x.min, y.min) <= uint64_t{std::min(x.max, y.max)} + 1) {
    return Repeat({x.body, std::min(x.min, y.min), std::max(x.max, y.max)});
  }
  const List left = ItemsOf(a, Kind::kConcat);
  const List right = ItemsOf(b, Kind::kConcat);
  const auto [left_from, right_from] = std::ranges::mismatch(left, right);
  const auto [left_to, right_to] = std::mismatch(left.rbegin(), std::reverse_iterator(left_from),
                                                 right.rbegin(), std::reverse_iterator(right_from));
  if (left_from == left.begin() && left_to == left.rbegin()) return kEmptyWord;
  const Term left_rest = Join(Kind::kConcat, {left_from, left_to.base()});
  const Term right_rest = Join(Kind::kConcat, {right_from, right_to.base()});
  List items(left.begin(), left_from);
  items.push_back(Either(left_rest, right_rest));
  items.insert(items.end(), left_to.base(), left.end());
  return Concat(items);
}

Term Terms::Either(Term a, Term b) {
  bool optional = false;
  const auto choices_of = [&](Term term) {
    const Power power = PowerOf(term);
    optional |= term == kEmptyWord || (power.max == 1 && power.min == 0);
    return term == kEmptyWord ? List() : ItemsOf(power.max == 1 ? power.body : term, Kind::kEither);
  };
  List choices = choices_of(a);
  for (const Term added : choices_of(b)) {
    const bool merged = std::ranges::any_of(choices, [&](Term& choice) {
      const Term both = MergeChoices(choice, added);
      if (both != kEmptyWord) choice = both;
      return both != kEmptyWord;
    });
    if (!merged) choices.push_back(added);
  }
  return Repeat({Join(Kind::kEither, std::move(choices)), optional ? 0U : 1U, 1});
}

// As x{2,} or as xx+, whichever is shorter.
std::string Terms::SpellPower(Power power) const {
  const auto [body, min, max] = power;
  const bool is_atom = nodes_[body].items.empty();
  const std::string atom = is_atom ? Spell(body) : "(" + Spell(body) + ")";
  if (max == 1) return min == 0 ? atom + '?' : atom;
  if (max == kUnbounded && min <= 1) return atom + (min == 0 ? '*' : '+');
  std::string counted = atom + '{' + std::to_string(min) + (min == max ? "" : ",") +
                        (min == max || max == kUnbounded ? "" : std::to_string(max)) + '}';
  if (!is_atom || min == 0 || size_t{min} * atom.size() > counted.size()) return counted;
  std::string copied = atom + SpellPower({body, min - 1, max == kUnbounded ? max : max - 1});
  return copied.size() <= counted.size() ? copied : counted;
}

std::string Terms::Spell(Term term) const {
  const Node& node = nodes_[term];
  if (term == kEmptyWord) return "()";
  if (node.kind == Kind::kRepeat) return SpellPower(PowerOf(term));
  std::string text = node.text;
  for (size_t i = 0; i < node.items.size();) {
    const Term item = node.items[i];
    uint32_t run = 1;
    if (node.kind == Kind::kEither) {
      text += (i == 0 ? "" : "|") + Spell(item);
    } else {
      while (run < kMaxRepeatCount && i + run < node.items.size() && node.items[i + run] == item) {
        ++run;
      }
      const bool as_is = run == 1 && nodes_[item].kind != Kind::kEither;
      text += as_is ? Spell(item) : SpellPower({item, run, run});
    }
    i += run;
  }
  return text;
}

}  // namespace criba::detail::automata
