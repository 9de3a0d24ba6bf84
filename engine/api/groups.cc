// Groups by number and by name.
#include <criba/regex.h>

#include "engine/api/compiled.h"

namespace criba {

std::string_view Regex::GroupName(size_t group, size_t pattern) const {
  return compiled_->names() ? compiled_->names()->NameOf(group, pattern) : std::string_view();
}

std::optional<size_t> Regex::GroupNumber(std::string_view name, size_t pattern) const {
  return compiled_->names() ? compiled_->names()->NumberOf(name, pattern) : std::nullopt;
}

std::optional<std::string_view> Groups::operator[](size_t group) const {
  if (group >= spans_.size() || !spans_[group].set()) return std::nullopt;
  return text_.substr(spans_[group].start, spans_[group].size());
}

std::optional<std::string_view> Groups::operator[](std::string_view name) const {
  if (names_ == nullptr) return std::nullopt;
  return (*this)[names_->NumberOf(name, pattern_).value_or(SIZE_MAX)];
}

}  // namespace criba
