// Iteration over all matches.
#include <criba/regex.h>

#include <type_traits>
#include <utility>

#include "engine/api/access.h"
#include "engine/api/compiled.h"

namespace criba {

using detail::Access;

namespace {

// The next elements of an iteration, of which `last` came before. Matches come in batches that
// grow, so that a caller who wants one does not pay for more.
template <class T>
std::span<const T> Step(detail::Scratch& scratch, size_t last) {
  if constexpr (std::is_same_v<T, Match>) {
    const std::span batch =
        std::span(scratch.matches).first(std::min(2 * last + 1, scratch.matches.size()));
    return batch.first(scratch.finder.Fill(batch));
  } else {
    Match match;
    if (!scratch.finder.Next(match, &Access::SpansOf(scratch.groups))) return {};
    Access::SetPattern(scratch.groups, match.pattern);
    return {&scratch.groups, 1};
  }
}

}  // namespace

template <class T>
void Matches<T>::Refill() {
  size_t last = 1;
  if constexpr (std::is_same_v<T, Match>) last = last_ - scratch_->matches.data();
  try {
    const std::span<const T> batch = Step<T>(*scratch_, last);
    next_ = batch.data();
    last_ = batch.data() + batch.size();
  } catch (...) {
    next_ = last_ = nullptr;
    detail::Compiled::Discard(std::exchange(scratch_, nullptr));
    throw;
  }
}

template <class T>
void Matches<T>::Release() noexcept {
  scratch_->owner->GiveBack(scratch_);
}

template class Matches<Match>;
template class Matches<Groups>;

template <class T>
[[gnu::noinline]] void Access::Begin(const Regex& regex, const Input& input, bool keep_alive,
                                     Matches<T>& matches) {
  const Compiled& compiled = *regex.compiled_;
  compiled.With([&](Scratch& scratch) {
    Describe(scratch.groups, compiled.names(), {input.text.data(), input.text.size()}, 0);
    scratch.finder.Begin(input);
    const std::span<const T> batch = Step<T>(scratch, 0);
    matches.next_ = batch.data();
    matches.last_ = batch.data() + batch.size();
  });
  if (matches.next_ == matches.last_) return;
  // The scratch that was just given back is the first to be taken.
  matches.scratch_ = compiled.Take();
  if (keep_alive) matches.owner_ = regex.compiled_;
}

template <class T>
[[gnu::always_inline]] inline Matches<T> Access::Iterate(const Regex& regex, const Input& input,
                                                         bool keep_alive) {
  Matches<T> matches;
  if (!regex.compiled_->Rejects(input)) Begin(regex, input, keep_alive, matches);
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
