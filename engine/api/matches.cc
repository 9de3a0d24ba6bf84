// Iteration over all matches.
#include <criba/regex.h>

#include <type_traits>
#include <utility>

#include "engine/api/access.h"
#include "engine/api/compiled.h"

namespace criba {

using detail::Access;

namespace {

// The next element of an iteration, or null.
template <class T>
const T* Step(detail::Scratch& scratch) {
  if constexpr (std::is_same_v<T, Match>) {
    return scratch.finder.Next(scratch.match, nullptr) ? &scratch.match : nullptr;
  } else {
    if (!scratch.finder.Next(scratch.match, &Access::SpansOf(scratch.groups))) return nullptr;
    Access::SetPattern(scratch.groups, scratch.match.pattern);
    return &scratch.groups;
  }
}

}  // namespace

template <class T>
void Matches<T>::Advance() {
  try {
    current_ = Step<T>(*scratch_);
  } catch (...) {
    current_ = nullptr;
    detail::Compiled::Discard(std::exchange(scratch_, nullptr));
    throw;
  }
}

template <class T>
void Matches<T>::Release() noexcept {
  scratch_->owner.GiveBack(scratch_);
}

template class Matches<Match>;
template class Matches<Groups>;

template <class T>
Matches<T> Access::Iterate(const Regex& regex, const Input& input, bool keep_alive) {
  Matches<T> matches;
  const Compiled& compiled = *regex.compiled_;
  compiled.With([&](Scratch& scratch) {
    scratch.finder.Begin(input);
    matches.current_ = Step<T>(scratch);
  });
  if (matches.current_ == nullptr) return matches;
  // The scratch that was just given back is the first to be taken.
  matches.scratch_ = compiled.Take();
  Describe(matches.scratch_->groups, compiled, input.text, matches.scratch_->match.pattern);
  if (keep_alive) matches.owner_ = regex.compiled_;
  return matches;
}

Matches<Match> Regex::FindAll(const Input& input) const& {
  return Access::Iterate<Match>(*this, input, false);
}

Matches<Match> Regex::FindAll(const Input& input) const&& {
  return Access::Iterate<Match>(*this, input, true);
}

Matches<Groups> Regex::FindAllGroups(const Input& input) const& {
  return Access::Iterate<Groups>(*this, input, false);
}

Matches<Groups> Regex::FindAllGroups(const Input& input) const&& {
  return Access::Iterate<Groups>(*this, input, true);
}

}  // namespace criba
