#include "engine/api/parallel_search.h"

#include <criba/scan.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>

#include "engine/api/access.h"
#include "engine/api/compiled.h"
#include "engine/system/team.h"

namespace criba {
namespace detail {
namespace {

// The matches of an iteration over `input` that start by `last_start`.
std::vector<Match> FindPart(Finder& finder, const Input& input, size_t last_start) {
  std::vector<Match> matches;
  std::array<Match, 256> batch;
  finder.Begin(input, last_start);
  for (size_t count = batch.size(); count == batch.size();) {
    count = finder.Fill(batch);
    matches.insert(matches.end(), batch.begin(), batch.begin() + static_cast<ptrdiff_t>(count));
  }
  return matches;
}

// Appends to `all` the true matches among `starts`, given what the search of that part has `found`.
void Join(Finder& finder, const Input& input, Span starts, const std::vector<Match>& found,
          std::vector<Match>& all) {
  auto next = found.begin();
  if (!all.empty() && all.back().end >= starts.start) {
    finder.Begin(input.Within(all.back().end, input.window.end), starts.end - 1, true);
    for (Match match;;) {
      if (!finder.Next(match, nullptr)) return;
      while (next != found.end() && next->start < match.start) ++next;
      if (next != found.end() && *next == match) break;
      all.push_back(match);
    }
  }
  all.insert(all.end(), next, found.end());
}

}  // namespace

std::vector<Match> FindAllInParts(const Regex& regex, const Input& input, size_t parts) {
  const Compiled& compiled = Access::CompiledOf(regex);
  const size_t end = std::min(input.window.end, input.text.size());
  if (input.window.start > end) return {};
  // A match may start at the very end.
  const size_t positions = end - input.window.start + 1;
  parts = input.anchored ? 1 : std::min(parts, positions);
  const auto starts_of = [&](size_t part) {
    const auto edge = [&](size_t i) {
      return input.window.start + positions / parts * i + std::min(i, positions % parts);
    };
    return Span{edge(part), edge(part + 1)};
  };
  std::vector<std::vector<Match>> found(parts);
  const auto find = [&](size_t part) {
    const Span starts = starts_of(part);
    found[part] = compiled.With([&](Scratch& scratch) {
      return FindPart(scratch.finder, input.Within(starts.start, end), starts.end - 1);
    });
  };
  if (parts == 1) {
    find(0);
  } else {
    const size_t threads = std::min<size_t>(parts, tbb::info::default_concurrency());
    Team(threads).Run([&] { tbb::parallel_for(size_t{0}, parts, find); });
  }

  std::vector<Match> all = std::move(found[0]);
  compiled.With([&](Scratch& scratch) {
    for (size_t part = 1; part < parts; ++part) {
      Join(scratch.finder, input, starts_of(part), found[part], all);
    }
  });
  return all;
}

}  // namespace detail

// One part for each thread: where a factor can be any distance into a match, each part's sieve may
// have to read to the end of the text.
std::vector<Match> FindAllInParallel(const Regex& regex, const Input& input, size_t threads) {
  // A smaller part is searched in about the time that waking a thread takes.
  constexpr size_t kMinPart = 256 << 10;
  const size_t end = std::min(input.window.end, input.text.size());
  size_t parts = (end - std::min(end, input.window.start)) / kMinPart;
  if (threads > 0) parts = std::min(parts, threads);
  if (parts > 1) parts = std::min<size_t>(parts, tbb::info::default_concurrency());
  return detail::FindAllInParts(regex, input, std::max<size_t>(parts, 1));
}

}  // namespace criba
