// The names of the groups of a set of patterns. A Groups shares them, and so may outlive its Regex.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/syntax/expr.h"

namespace criba::detail {

class GroupNames {
 public:
  // `names` are ordered by pattern.
  explicit GroupNames(std::vector<GroupName> names) : names_(std::move(names)) {}

  [[nodiscard]] std::string_view NameOf(size_t group, size_t pattern) const {
    const std::span<const GroupName> names = Of(pattern);
    const auto found = std::ranges::find(names, group, &GroupName::group);
    return found != names.end() ? found->name : std::string_view();
  }

  [[nodiscard]] std::optional<size_t> NumberOf(std::string_view name, size_t pattern) const {
    const std::span<const GroupName> names = Of(pattern);
    const auto found = std::ranges::find(names, name, &GroupName::name);
    if (found == names.end()) return std::nullopt;
    return found->group;
  }

 private:
  [[nodiscard]] std::span<const GroupName> Of(size_t pattern) const {
    const auto pattern_of = [](const GroupName& name) { return size_t{name.pattern}; };
    return {std::ranges::lower_bound(names_, pattern, {}, pattern_of),
            std::ranges::upper_bound(names_, pattern, {}, pattern_of)};
  }

  std::vector<GroupName> names_;
};

}  // namespace criba::detail
