// Compiling, and the searches that give one answer.
#include <criba/regex.h>

#include <utility>

#include "engine/api/access.h"
#include "engine/api/compiled.h"
#include "engine/automata/boolean.h"
#include "engine/syntax/escape.h"
#include "engine/syntax/parse.h"
#include "kernels/kernels.h"

namespace criba {

using detail::Access;
using detail::Scratch;

namespace {

bool FindFirst(const detail::Compiled& compiled, const Input& input, Match& match,
               std::vector<Span>* groups) {
  return !compiled.Rejects(input) && compiled.With([&](Scratch& scratch) {
    scratch.finder.Begin(input);
    return scratch.finder.Next(match, groups);
  });
}

}  // namespace

Regex::Regex(std::shared_ptr<const detail::Compiled> compiled) : compiled_(std::move(compiled)) {}

Regex Access::MakeRegex(Expr expr, const Options& options) {
  return Regex(std::make_shared<const Compiled>(std::move(expr), options));
}

Result<Regex> Regex::CompileSet(std::span<const std::string_view> patterns,
                                const Options& options) {
  Result<detail::Expr> expr = detail::Parse(patterns, options);
  if (expr && options.syntax == Syntax::kBoolean) {
    expr = detail::EliminateBoolean(*std::move(expr), options);
  }
  if (!expr) return expr.error();
  Options implied = options;
  implied.longest |= options.syntax != Syntax::kDefault && options.syntax != Syntax::kFixed;
  return Access::MakeRegex(std::move(*expr), implied);
}

Result<Regex> Regex::CompileSet(std::span<const std::string> patterns, const Options& options) {
  return CompileSet(std::vector<std::string_view>(patterns.begin(), patterns.end()), options);
}

Result<Regex> Regex::CompileSet(std::initializer_list<std::string_view> patterns,
                                const Options& options) {
  return CompileSet(std::span(patterns.begin(), patterns.size()), options);
}

Result<Regex> Regex::Compile(std::string_view pattern, const Options& options) {
  return CompileSet(std::span<const std::string_view>(&pattern, 1), options);
}

bool Regex::Test(const Input& input) const {
  return !compiled_->Rejects(input) &&
         compiled_->With([&](Scratch& scratch) { return scratch.finder.Test(input); });
}

bool Regex::FullMatch(const Input& input) const {
  return compiled_->With(
      [&](Scratch& scratch) { return scratch.finder.Cover(input, nullptr).has_value(); });
}

bool Regex::FullMatch(const Input& input, Groups& groups) const {
  const std::optional<size_t> pattern = compiled_->With(
      [&](Scratch& scratch) { return scratch.finder.Cover(input, &Access::SpansOf(groups)); });
  if (!pattern) Access::SpansOf(groups).clear();
  Access::Describe(groups, compiled_->names(), input.text, pattern.value_or(0));
  return pattern.has_value();
}

std::optional<Match> Regex::Find(const Input& input) const {
  std::optional<Match> match(std::in_place);
  if (!FindFirst(*compiled_, input, *match, nullptr)) match.reset();
  return match;
}

bool Regex::Find(const Input& input, Groups& groups) const {
  Match match;
  const bool found = FindFirst(*compiled_, input, match, &Access::SpansOf(groups));
  if (!found) Access::SpansOf(groups).clear();
  Access::Describe(groups, compiled_->names(), input.text, match.pattern);
  return found;
}

void Regex::Which(const Input& input, std::vector<size_t>& patterns) const {
  compiled_->With([&](Scratch& scratch) { scratch.finder.Which(input, patterns); });
}

void Regex::FindEach(const Input& input, std::vector<Match>& matches) const {
  compiled_->With([&](Scratch& scratch) { scratch.finder.FindEach(input, matches); });
}

size_t Regex::pattern_count() const { return compiled_->plan().pattern_count(); }

size_t Regex::group_count(size_t pattern) const {
  return pattern < pattern_count() ? compiled_->plan().pattern(pattern).group_count : 0;
}

std::string Regex::Explain(std::string_view sample) const {
  return compiled_->With([&](Scratch& scratch) { return scratch.finder.Explain(sample); });
}

Statistics Regex::statistics() const { return compiled_->statistics(); }

std::string Escape(std::string_view text) { return detail::Escape(text); }

std::string_view Version() { return CRIBA_VERSION; }

std::string_view SimdTarget() { return kernels::Preferred().name; }

}  // namespace criba
