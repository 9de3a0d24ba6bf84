// A compiled pattern, or set of patterns, and the searches on it.
//
// A Regex is immutable, cheap to copy, and serves any number of threads at once without a lock.
// Every search, iteration over all matches included, takes time linear in the text. It builds what
// it needs over its first few KB of text, and once warm allocates nothing. It can fail only by
// std::bad_alloc.
#pragma once

#include <criba/export.h>
#include <criba/match.h>
#include <criba/options.h>
#include <criba/result.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace criba {

namespace detail {
class Compiled;
class GroupNames;
class ScratchHolder;
struct Access;

// A parameter `TemporaryString auto&&` takes only a std::string that is about to be destroyed.
template <class T>
concept TemporaryString = std::same_as<T, std::string> || std::same_as<T, const std::string>;
}  // namespace detail

// The groups of one match. Group 0 is the match; the others are numbered by their opening
// parentheses, within the pattern that matched. It refers to the text.
class CRIBA_EXPORT Groups {
 public:
  [[nodiscard]] size_t pattern() const { return pattern_; }
  [[nodiscard]] size_t size() const { return spans_.size(); }
  [[nodiscard]] std::span<const Span> spans() const { return spans_; }

  // A group's text; nothing if it took no part in the match or does not exist.
  std::optional<std::string_view> operator[](size_t group) const;
  std::optional<std::string_view> operator[](std::string_view name) const;

  // Appends `replacement` to `out`, with $1, ${1}, $name and ${name} standing for groups' texts and
  // $$ for a dollar sign. A number ends at its last digit, so $1st is group 1 and then "st".
  void Expand(std::string_view replacement, std::string& out) const;

 private:
  friend struct detail::Access;

  std::shared_ptr<const detail::GroupNames> names_;
  std::string_view text_;
  size_t pattern_ = 0;
  std::vector<Span> spans_;
};

// Successive non-overlapping matches, as Match or as Groups: a range to be walked once. It refers
// to the text, may outlive the Regex, and may move to another thread. An element lasts until the
// next step.
template <class T>
class CRIBA_EXPORT Matches {
 public:
  class Iterator {
   public:
    using value_type = T;
    using difference_type = std::ptrdiff_t;

    explicit Iterator(Matches* range) : range_(range) {}
    const T& operator*() const { return *range_->next_; }
    const T* operator->() const { return range_->next_; }
    Iterator& operator++() {
      if (++range_->next_ == range_->last_) range_->Refill();
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t) const { return range_->next_ == range_->last_; }

   private:
    Matches* range_;
  };

  Matches(Matches&& other) noexcept { *this = std::move(other); }
  Matches& operator=(Matches&& other) noexcept {
    std::swap(holder_, other.holder_);
    std::swap(next_, other.next_);
    std::swap(last_, other.last_);
    return *this;
  }
  ~Matches() {
    if (holder_ != nullptr) Release();
  }

  Iterator begin() { return Iterator(this); }
  std::default_sentinel_t end() { return {}; }

 private:
  friend struct detail::Access;

  Matches() = default;
  void Refill();
  void Release() noexcept;

  detail::ScratchHolder* holder_ = nullptr;
  const T* next_ = nullptr;
  const T* last_ = nullptr;
};

class CRIBA_EXPORT Regex {
 public:
  static Result<Regex> Compile(std::string_view pattern, const Options& options = {});

  // In a set, the leftmost match wins, then (with `longest`) the longest, then the earliest
  // pattern. An empty set matches nothing.
  static Result<Regex> CompileSet(std::span<const std::string_view> patterns,
                                  const Options& options = {});
  static Result<Regex> CompileSet(std::span<const std::string> patterns,
                                  const Options& options = {});
  static Result<Regex> CompileSet(std::initializer_list<std::string_view> patterns,
                                  const Options& options = {});

  // Whether there is a match.
  [[nodiscard]] bool Test(const Input& input) const;

  // Whether some match covers the whole window; and if so, its groups.
  [[nodiscard]] bool FullMatch(const Input& input) const;
  bool FullMatch(const Input& input, Groups& groups) const;

  // The leftmost match.
  [[nodiscard]] std::optional<Match> Find(const Input& input) const;
  bool Find(const Input& input, Groups& groups) const;

  // All matches from left to right. An empty match is never found where the last match ended.
  [[nodiscard]] Matches<Match> FindAll(const Input& input) const;
  [[nodiscard]] Matches<Groups> FindAllGroups(const Input& input) const;

  // Sets `patterns` to those that match anywhere, in increasing order.
  void Which(const Input& input, std::vector<size_t>& patterns) const;
  // Sets `matches` to the leftmost match of each of those. Unlike FindAll's, they may overlap.
  void FindEach(const Input& input, std::vector<Match>& matches) const;

  // The whole text, with the first `limit` matches in the window replaced as by Groups::Expand.
  [[nodiscard]] std::string Replace(const Input& input, std::string_view replacement,
                                    size_t limit = SIZE_MAX) const;
  // The pieces of the window between its first `limit` matches.
  [[nodiscard]] std::vector<std::string_view> Split(const Input& input,
                                                    size_t limit = SIZE_MAX) const;

  // What these gave would refer to a text that is gone. Give the string a name.
  void FullMatch(detail::TemporaryString auto&&, Groups&) const = delete;
  void Find(detail::TemporaryString auto&&, Groups&) const = delete;
  void FindAll(detail::TemporaryString auto&&) const = delete;
  void FindAllGroups(detail::TemporaryString auto&&) const = delete;
  void Split(detail::TemporaryString auto&&, size_t = 0) const = delete;

  [[nodiscard]] size_t pattern_count() const;
  // The number of groups in a pattern, group 0 included.
  [[nodiscard]] size_t group_count(size_t pattern = 0) const;
  // A group's name, which is empty if it has none; and the number of a named group.
  [[nodiscard]] std::string_view GroupName(size_t group, size_t pattern = 0) const;
  [[nodiscard]] std::optional<size_t> GroupNumber(std::string_view name, size_t pattern = 0) const;

  // How a text like `sample` would be searched, for people to read. The wording may change.
  [[nodiscard]] std::string Explain(std::string_view sample = {}) const;
  // Call this while no thread searches.
  [[nodiscard]] Statistics statistics() const;

 private:
  friend struct detail::Access;

  explicit Regex(std::shared_ptr<const detail::Compiled> compiled);

  std::shared_ptr<const detail::Compiled> compiled_;
};

// A pattern in the default syntax that matches exactly `text`.
CRIBA_EXPORT std::string Escape(std::string_view text);

// The library's version, as "0.1.0", and the name of the SIMD target that it runs on, as "AVX2".
CRIBA_EXPORT std::string_view Version();
CRIBA_EXPORT std::string_view SimdTarget();

}  // namespace criba
