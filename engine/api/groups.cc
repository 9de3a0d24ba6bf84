// Groups by number and by name.
#include <criba/regex.h>

#include <algorithm>
#include <charconv>

#include "engine/api/compiled.h"

namespace criba {
namespace {

bool IsDigit(char c) { return c >= '0' && c <= '9'; }

bool IsNameByte(char c) {
  const auto byte = static_cast<uint8_t>(c);
  return byte < 0x80 && detail::kAsciiSides[byte] == detail::Side::kAsciiWord;
}

// Takes the number or name that `rest`, which follows a dollar sign, starts with; or nothing.
std::string_view TakeReference(std::string_view& rest) {
  std::string_view name;
  if (rest.starts_with('{')) {
    const size_t close = rest.find('}');
    if (close == std::string_view::npos || close == 1) return {};
    name = rest.substr(1, close - 1);
    rest.remove_prefix(close + 1);
  } else if (!rest.empty()) {
    name = {rest.begin(), std::ranges::find_if_not(rest, IsDigit(rest[0]) ? IsDigit : IsNameByte)};
    rest.remove_prefix(name.size());
  }
  return name;
}

}  // namespace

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

void Groups::Expand(std::string_view replacement, std::string& out) const {
  for (size_t dollar = 0; (dollar = replacement.find('$')) != std::string_view::npos;) {
    out += replacement.substr(0, dollar);
    replacement.remove_prefix(dollar + 1);
    const std::string_view name = TakeReference(replacement);
    if (name.empty()) {
      out += '$';
      if (replacement.starts_with('$')) replacement.remove_prefix(1);
    } else if (std::ranges::all_of(name, IsDigit)) {
      size_t group = SIZE_MAX;
      std::from_chars(name.data(), name.data() + name.size(), group);
      out += (*this)[group].value_or("");
    } else {
      out += (*this)[name].value_or("");
    }
  }
  out += replacement;
}

}  // namespace criba
