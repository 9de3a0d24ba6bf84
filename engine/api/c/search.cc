// The C API: searches of one text.
#include <criba/scan.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine/api/c/boundary.h"
#include "engine/api/thread_slots.h"

using namespace criba;
using namespace criba::detail;

namespace {

static_assert(sizeof(Span) == sizeof(criba_span) &&
              offsetof(Span, end) == offsetof(criba_span, end));

// Kept for each thread, so that a warm search allocates nothing.
struct Buffers {
  Groups groups;
  std::vector<size_t> patterns;
  std::vector<Match> matches;
};

// They are never destroyed, as a thread_local would be: exit handlers may still search.
Buffers& ThreadBuffers() {
  static auto* const slots = new ThreadSlots<Buffers>;
  Buffers*& mine = slots->Mine();
  if (mine == nullptr) mine = new Buffers;
  return *mine;
}

// Where criba_find and criba_full_match put a match.
class Destination {
 public:
  Destination(size_t* pattern, criba_span* groups, size_t count)
      : pattern_(pattern), groups_(groups), count_(count) {
    Require(groups != nullptr || count == 0);
  }

  [[nodiscard]] int Store(size_t pattern, std::span<const Span> spans) const {
    if (pattern_ != nullptr) *pattern_ = pattern;
    for (size_t i = 0; i < count_; ++i) {
      const Span span = i < spans.size() ? spans[i] : Span{};
      groups_[i] = {span.start, span.end};
    }
    return 1;
  }

 private:
  size_t* pattern_;
  criba_span* groups_;
  size_t count_;
};

int Deliver(const Match& match, criba_on_match on_match, void* context) {
  const criba_span span{match.start, match.end};
  return on_match(context, match.pattern, &span, 1);
}

int Deliver(const Groups& groups, criba_on_match on_match, void* context) {
  return on_match(context, groups.pattern(),
                  reinterpret_cast<const criba_span*>(groups.spans().data()), groups.size());
}

template <class Range>
int DeliverAll(Range&& matches, criba_on_match on_match, void* context) {
  Require(on_match != nullptr);
  int found = 0;
  for (const auto& match : matches) {
    found = 1;
    if (Deliver(match, on_match, context) != 0) break;
  }
  return found;
}

}  // namespace

int criba_test(const criba_regex* regex, criba_text text, criba_span within, uint32_t flags) {
  return Guarded([&] {
    return Required(regex).regex.Test(InputOf(text, within, flags, CRIBA_ANCHORED)) ? 1 : 0;
  });
}

int criba_find(const criba_regex* regex, criba_text text, criba_span within, uint32_t flags,
               size_t* pattern, criba_span* groups, size_t count) {
  return Guarded([&] {
    const Regex& compiled = Required(regex).regex;
    const Input input = InputOf(text, within, flags, CRIBA_ANCHORED | CRIBA_GROUPS);
    const Destination destination(pattern, groups, count);
    if (count > 1) {
      Groups& found = ThreadBuffers().groups;
      return compiled.Find(input, found) ? destination.Store(found.pattern(), found.spans()) : 0;
    }
    const std::optional<Match> match = compiled.Find(input);
    if (!match) return 0;
    const Span span{match->start, match->end};
    return destination.Store(match->pattern, {&span, 1});
  });
}

int criba_full_match(const criba_regex* regex, criba_text text, criba_span within, uint32_t flags,
                     size_t* pattern, criba_span* groups, size_t count) {
  return Guarded([&] {
    const Regex& compiled = Required(regex).regex;
    const Input input = InputOf(text, within, flags, CRIBA_ANCHORED | CRIBA_GROUPS);
    const Destination destination(pattern, groups, count);
    if (count <= 1 && (pattern == nullptr || compiled.pattern_count() == 1)) {
      return compiled.FullMatch(input) ? destination.Store(0, {&input.window, 1}) : 0;
    }
    Groups& found = ThreadBuffers().groups;
    return compiled.FullMatch(input, found) ? destination.Store(found.pattern(), found.spans()) : 0;
  });
}

int criba_find_all(const criba_regex* regex, criba_text text, criba_span within, uint32_t flags,
                   criba_on_match on_match, void* context) {
  return Guarded([&] {
    const Regex& compiled = Required(regex).regex;
    const Input input = InputOf(text, within, flags, CRIBA_ANCHORED | CRIBA_GROUPS);
    return (flags & CRIBA_GROUPS) != 0
               ? DeliverAll(compiled.FindAllGroups(input), on_match, context)
               : DeliverAll(compiled.FindAll(input), on_match, context);
  });
}

int criba_find_all_in_parallel(const criba_regex* regex, criba_text text, criba_span within,
                               uint32_t flags, size_t threads, criba_on_match on_match,
                               void* context) {
  return Guarded([&] {
    const Input input = InputOf(text, within, flags, CRIBA_ANCHORED);
    return DeliverAll(FindAllInParallel(Required(regex).regex, input, threads), on_match, context);
  });
}

int64_t criba_which(const criba_regex* regex, criba_text text, criba_span within, uint32_t flags,
                    size_t* patterns, size_t capacity) {
  return Guarded([&] {
    Require(patterns != nullptr || capacity == 0);
    std::vector<size_t>& found = ThreadBuffers().patterns;
    Required(regex).regex.Which(InputOf(text, within, flags, CRIBA_ANCHORED), found);
    std::copy_n(found.begin(), std::min(capacity, found.size()), patterns);
    return static_cast<int64_t>(found.size());
  });
}

int criba_find_each(const criba_regex* regex, criba_text text, criba_span within, uint32_t flags,
                    criba_on_match on_match, void* context) {
  return Guarded([&] {
    // The buffer is taken away meanwhile, since the callback may call this function.
    std::vector<Match> matches = std::move(ThreadBuffers().matches);
    Required(regex).regex.FindEach(InputOf(text, within, flags, CRIBA_ANCHORED), matches);
    const int found = DeliverAll(matches, on_match, context);
    ThreadBuffers().matches = std::move(matches);
    return found;
  });
}

int criba_split(const criba_regex* regex, criba_text text, criba_span within, uint32_t flags,
                size_t limit, criba_on_span on_piece, void* context) {
  return Guarded([&] {
    Require(on_piece != nullptr);
    const Input input = InputOf(text, within, flags, CRIBA_ANCHORED);
    for (const std::string_view piece : Required(regex).regex.Split(input, limit)) {
      const auto start = static_cast<size_t>(piece.data() - input.text.data());
      if (on_piece(context, {start, start + piece.size()}) != 0) break;
    }
    return 0;
  });
}
