// Replacing matches, and splitting at them.
#include <criba/regex.h>

#include <algorithm>
#include <charconv>
#include <functional>

namespace criba {
namespace {

bool IsDigit(char c) { return c >= '0' && c <= '9'; }

bool IsNameByte(char c) {
  return IsDigit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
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

std::string Regex::Replace(const Input& input, std::string_view replacement, size_t limit) const {
  std::string result;
  size_t copied = 0;
  const auto replace_all = [&](auto matches, const auto& span_of, const auto& append) {
    for (auto match = matches.begin(); match != matches.end(); ++match) {
      result += input.text.substr(copied, span_of(*match).start - copied);
      append(*match);
      copied = span_of(*match).end;
      if (--limit == 0) break;
    }
  };
  if (limit > 0 && replacement.find('$') != std::string_view::npos) {
    replace_all(
        FindAllGroups(input), [](const Groups& groups) { return groups.spans()[0]; },
        [&](const Groups& groups) { groups.Expand(replacement, result); });
  } else if (limit > 0) {
    replace_all(FindAll(input), std::identity(), [&](const Match&) { result += replacement; });
  }
  return result += input.text.substr(copied);
}

std::vector<std::string_view> Regex::Split(const Input& input, size_t limit) const {
  const size_t end = std::min(input.window.end, input.text.size());
  size_t start = std::min(input.window.start, end);
  std::vector<std::string_view> pieces;
  if (limit > 0) {
    for (const Match& match : FindAll(input)) {
      pieces.push_back(input.text.substr(start, match.start - start));
      start = match.end;
      if (pieces.size() == limit) break;
    }
  }
  pieces.push_back(input.text.substr(start, end - start));
  return pieces;
}

}  // namespace criba
