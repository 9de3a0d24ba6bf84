#include "bench/peers.h"

#include <criba/lines.h>

#include <algorithm>
#include <array>
#include <memory>
#include <numeric>
#include <stdexcept>

#ifdef CRIBA_HAVE_RE2
#include <re2/re2.h>
#endif
#ifdef CRIBA_HAVE_PCRE2
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#endif
#ifdef CRIBA_HAVE_HYPERSCAN
#include <hs/hs.h>
#endif

namespace criba::bench {
namespace {

using Patterns = std::vector<std::string>;

LineCounter Criba(const Patterns& patterns) {
  auto regex = Regex::CompileSet(patterns, {.unicode = false});
  if (!regex) throw std::runtime_error(regex.error().message);
  return [lines = LineMatcher(*regex, {.crlf = false})](std::string_view text) {
    return lines.Count(text);
  };
}

[[maybe_unused]] std::string Alternation(const Patterns& patterns) {
  std::string all;
  for (const std::string& pattern : patterns) all += (all.empty() ? "(?:" : "|(?:") + pattern + ")";
  return all;
}

// Searches the whole text, as a grep does, and checks a line on its own only if a match leaves it.
// `find(text, from)` gives the leftmost match, with ^ and $ at each line, or an unset span.
template <class Find>
size_t CountByFinding(std::string_view text, const Find& find) {
  size_t count = 0;
  for (size_t from = 0; from < text.size();) {
    const Span match = find(text, from);
    if (!match.set() || (match.start == text.size() && text.ends_with('\n'))) break;
    const size_t end = std::min(text.find('\n', match.start), text.size());
    count += match.end <= end || find(text.substr(0, end), match.start).set() ? 1 : 0;
    from = end + 1;
  }
  return count;
}

#ifdef CRIBA_HAVE_RE2
LineCounter Re2(const Patterns& patterns) {
  RE2::Options options(RE2::Latin1);
  options.set_max_mem(256 << 20);
  options.set_log_errors(false);
  auto re2 = std::make_shared<RE2>("(?m)" + Alternation(patterns), options);
  if (!re2->ok()) throw std::runtime_error(re2->error());
  return [re2](std::string_view all) {
    return CountByFinding(all, [&](std::string_view text, size_t from) {
      re2::StringPiece match;
      if (!re2->Match({text.data(), text.size()}, from, text.size(), RE2::UNANCHORED, &match, 1)) {
        return Span{};
      }
      const auto start = static_cast<size_t>(match.data() - text.data());
      return Span{start, start + match.size()};
    });
  };
}
#endif

#ifdef CRIBA_HAVE_PCRE2
LineCounter Pcre2(const Patterns& patterns) {
  const std::string pattern = Alternation(patterns);
  int error = 0;
  size_t offset = 0;
  const std::shared_ptr<pcre2_code> code(
      pcre2_compile(reinterpret_cast<PCRE2_SPTR>(pattern.data()), pattern.size(), PCRE2_MULTILINE,
                    &error, &offset, nullptr),
      pcre2_code_free);
  if (code == nullptr || pcre2_jit_compile(code.get(), PCRE2_JIT_COMPLETE) != 0) {
    throw std::runtime_error("PCRE2 refuses the patterns");
  }
  const std::shared_ptr<pcre2_match_data> data(pcre2_match_data_create(1, nullptr),
                                               pcre2_match_data_free);
  return [code, data](std::string_view all) {
    return CountByFinding(all, [&](std::string_view text, size_t from) {
      const int result = pcre2_jit_match(code.get(), reinterpret_cast<PCRE2_SPTR>(text.data()),
                                         text.size(), from, 0, data.get(), nullptr);
      if (result == PCRE2_ERROR_NOMATCH) return Span{};
      if (result < 0) throw std::runtime_error("PCRE2 gave up");
      const size_t* span = pcre2_get_ovector_pointer(data.get());
      return Span{span[0], span[1]};
    });
  };
}
#endif

#ifdef CRIBA_HAVE_HYPERSCAN
// Hyperscan does not say where a match starts, so patterns that might leave a line get one at a
// time.
LineCounter Hyperscan(const Patterns& patterns) {
  std::vector<const char*> texts(patterns.size());
  std::ranges::transform(patterns, texts.begin(), &std::string::c_str);
  const std::vector<unsigned> flags(patterns.size(), HS_FLAG_MULTILINE | HS_FLAG_ALLOWEMPTY);
  std::vector<unsigned> ids(patterns.size());
  std::iota(ids.begin(), ids.end(), 0);
  hs_database_t* raw_database = nullptr;
  hs_compile_error_t* error = nullptr;
  if (hs_compile_multi(texts.data(), flags.data(), ids.data(), ids.size(), HS_MODE_BLOCK, nullptr,
                       &raw_database, &error) != HS_SUCCESS) {
    const std::string message = error->message;
    hs_free_compile_error(error);
    throw std::runtime_error(message);
  }
  const std::shared_ptr<hs_database_t> database(raw_database, hs_free_database);
  hs_scratch_t* raw_scratch = nullptr;
  if (hs_alloc_scratch(raw_database, &raw_scratch) != HS_SUCCESS) throw std::bad_alloc();
  const std::shared_ptr<hs_scratch_t> scratch(raw_scratch, hs_free_scratch);
  const bool may_leave_line = std::ranges::any_of(patterns, [](const std::string& pattern) {
    return std::ranges::any_of(
        std::array{"[^", "\\s", "\\n", "\\W", "\\D", "(?s", "[:"},
        [&](const char* part) { return pattern.find(part) != std::string::npos; });
  });

  return [=](std::string_view all) {
    struct Tally {
      std::string_view text;
      size_t count = 0;
      size_t next_line = 0;
    };
    const auto scan = [&](std::string_view text) {
      if (text.size() > UINT32_MAX) {
        throw std::runtime_error("Hyperscan takes at most 4 GiB at once");
      }
      Tally tally = {text};
      const auto on_match = [](unsigned, unsigned long long, unsigned long long end, unsigned,
                               void* context) {
        auto& own = *static_cast<Tally*>(context);
        if (end < own.next_line || (end == own.text.size() && own.text.ends_with('\n'))) return 0;
        ++own.count;
        own.next_line = std::min(own.text.find('\n', end), own.text.size()) + 1;
        return own.next_line > own.text.size() ? 1 : 0;
      };
      hs_scan(database.get(), text.data(), text.size(), 0, scratch.get(), on_match, &tally);
      return tally.count;
    };
    if (!may_leave_line) return scan(all);
    size_t count = 0;
    for (size_t start = 0, end = 0; start < all.size(); start = end + 1) {
      end = std::min(all.find('\n', start), all.size());
      count += scan(all.substr(start, end - start));
    }
    return count;
  };
}
#endif

}  // namespace

std::vector<Contender> Contenders() {
  std::vector<Contender> all = {{"criba", Criba}};
#ifdef CRIBA_HAVE_HYPERSCAN
  all.push_back({"Hyperscan", Hyperscan});
#endif
#ifdef CRIBA_HAVE_RE2
  all.push_back({"RE2", Re2});
#endif
#ifdef CRIBA_HAVE_PCRE2
  all.push_back({"PCRE2-JIT", Pcre2});
#endif
  return all;
}

}  // namespace criba::bench
