// Iteration over all matches.
#include <criba/regex.h>

#include <algorithm>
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

// If this runs out of memory, the range is left at its end.
template <class T>
void Matches<T>::Refill() {
  const std::span<const T> batch = holder_->Run([&](detail::Scratch& scratch) {
    size_t last = 1;
    if constexpr (std::is_same_v<T, Match>) last = last_ - scratch.matches.data();
    return Step<T>(scratch, last);
  });
  next_ = batch.data();
  last_ = batch.data() + batch.size();
}

template <class T>
void Matches<T>::Release() noexcept {
  holder_->LetGo();
}

// All other members are inline in the header.
template void Matches<Match>::Refill();
template void Matches<Match>::Release() noexcept;
template void Matches<Groups>::Refill();
template void Matches<Groups>::Release() noexcept;

template <class T>
[[gnu::noinline]] void Access::Begin(const Compiled& compiled, const Input& input,
                                     Matches<T>& matches) {
  matches.holder_ = &compiled.Take();
  const std::span<const T> batch = matches.holder_->Run([&](Scratch& scratch) {
    Describe(scratch.groups, compiled.names(), {input.text.data(), input.text.size()}, 0);
    scratch.finder.Begin(input);
    return Step<T>(scratch, 0);
  });
  matches.next_ = batch.data();
  matches.last_ = batch.data() + batch.size();
  if (batch.empty()) std::exchange(matches.holder_, nullptr)->PutBack();
}

template <class T>
[[gnu::always_inline]] inline Matches<T> Access::Iterate(const Compiled& compiled,
                                                         const Input& input) {
  Matches<T> matches;
  if (!compiled.Rejects(input)) Begin(compiled, input, matches);
  return matches;
}

Matches<Match> Regex::FindAll(const Input& input) const {
  return Access::Iterate<Match>(*compiled_, input);
}

Matches<Groups> Regex::FindAllGroups(const Input& input) const {
  return Access::Iterate<Groups>(*compiled_, input);
}

}  // namespace criba
