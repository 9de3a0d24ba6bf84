// The C API: compiling, and what can be asked of a compiled pattern.
#include <vector>

#include "engine/api/c/boundary.h"

using namespace criba;
using namespace criba::detail;

namespace {

static_assert(CRIBA_SYNTAX_DEFAULT == static_cast<int>(Syntax::kDefault) &&
              CRIBA_SYNTAX_FIXED == static_cast<int>(Syntax::kFixed) &&
              CRIBA_SYNTAX_POSIX_BASIC == static_cast<int>(Syntax::kPosixBasic) &&
              CRIBA_SYNTAX_POSIX_EXTENDED == static_cast<int>(Syntax::kPosixExtended) &&
              CRIBA_SYNTAX_BOOLEAN == static_cast<int>(Syntax::kBoolean));

Options Converted(const criba_options& given) {
  Require(given.flags < 2 * CRIBA_MATCH_INVALID_UTF8 && given.syntax <= CRIBA_SYNTAX_BOOLEAN);
  const auto has = [&](uint32_t flag) { return (given.flags & flag) != 0; };
  Options options{.syntax = static_cast<Syntax>(given.syntax),
                  .ignore_case = has(CRIBA_IGNORE_CASE),
                  .unicode = !has(CRIBA_NO_UNICODE),
                  .match_invalid_utf8 = has(CRIBA_MATCH_INVALID_UTF8),
                  .whole_words = has(CRIBA_WHOLE_WORDS),
                  .whole_text = has(CRIBA_WHOLE_TEXT),
                  .longest = has(CRIBA_LONGEST)};
  if (given.memory_budget != 0) options.memory_budget = given.memory_budget;
  return options;
}

}  // namespace

// Both are views of string literals.
const char* criba_version() { return Version().data(); }
const char* criba_simd_target() { return SimdTarget().data(); }

criba_regex* criba_compile(const criba_text* patterns, size_t count, uint32_t flags,
                           criba_error* error) {
  const criba_options options{sizeof options, flags, CRIBA_SYNTAX_DEFAULT, 0};
  criba_regex* regex = nullptr;
  criba_compile_with(patterns, count, &options, &regex, error);
  return regex;
}

int criba_compile_with(const criba_text* patterns, size_t count, const criba_options* options,
                       criba_regex** regex, criba_error* error) {
  const auto compile = [&] {
    Required(regex) = nullptr;
    Require(patterns != nullptr || count == 0);
    std::vector<std::string_view> views(count);
    std::transform(patterns, patterns + count, views.begin(), ViewOf);
    Result<Regex> compiled = Regex::CompileSet(views, Converted(OptionsOf(options)));
    if (!compiled) {
      const Error& why = compiled.error();
      return Report(CRIBA_ERROR_PATTERN, why.pattern, why.offset, why.message, error);
    }
    *regex = new criba_regex{*std::move(compiled)};
    return 0;
  };
  return Guarded(compile, error);
}

void criba_free(criba_regex* regex) { delete regex; }

size_t criba_pattern_count(const criba_regex* regex) {
  return regex != nullptr ? regex->regex.pattern_count() : 0;
}

size_t criba_group_count(const criba_regex* regex, size_t pattern) {
  return pattern < criba_pattern_count(regex) ? regex->regex.group_count(pattern) : 0;
}

size_t criba_group_number(const criba_regex* regex, size_t pattern, criba_text name) {
  if (pattern >= criba_pattern_count(regex) || name.data == nullptr) return SIZE_MAX;
  return regex->regex.GroupNumber({name.data, name.size}, pattern).value_or(SIZE_MAX);
}

criba_text criba_group_name(const criba_regex* regex, size_t pattern, size_t group) {
  const std::string_view name =
      group < criba_group_count(regex, pattern) ? regex->regex.GroupName(group, pattern) : "";
  return {name.empty() ? "" : name.data(), name.size()};
}
