// A reading position in one pattern, and the way that the parsers refuse it.
#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <string>
#include <string_view>

#include "engine/syntax/char_set.h"
#include "engine/syntax/utf8.h"

namespace criba::detail {

// Thrown inside the parsers. Parse turns it into an Error, so it never leaves this folder.
struct Refusal {
  size_t offset = 0;
  std::string message;
};

[[noreturn]] inline void Refuse(size_t offset, std::string_view message) {
  throw Refusal{offset, std::string(message)};
}

[[noreturn]] inline void RefuseBackReference(size_t offset) {
  Refuse(offset,
         "back-references are not supported, as they cannot be matched in linear time; write the "
         "group's pattern again, and compare the two texts afterwards");
}

[[noreturn]] inline void RefuseFinalBackslash(size_t offset) {
  Refuse(offset, R"(the pattern ends in a backslash; write \\ to match one)");
}

[[noreturn]] inline void RefuseOpenGroup(size_t offset) {
  Refuse(offset, R"(this group is never closed; add a ), or write \( to match a parenthesis)");
}

inline bool IsAsciiDigit(Char c) { return c >= '0' && c <= '9'; }
inline bool IsAsciiLetter(Char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

// The character of a pattern that starts at `at`. Invalid UTF-8 stands for raw bytes.
inline Decoded PatternCharAt(std::string_view pattern, size_t at) {
  Decoded c = DecodeAt(pattern, at);
  if (c.value >= kStrayByte) c.value += kRawByte - kStrayByte;
  return c;
}

class Cursor {
 public:
  explicit Cursor(std::string_view pattern) : pattern_(pattern) {}

  [[nodiscard]] size_t offset() const { return offset_; }
  [[nodiscard]] bool done() const { return offset_ == pattern_.size(); }
  [[nodiscard]] std::string_view rest() const {
    return {pattern_.begin() + offset_, pattern_.end()};
  }
  [[nodiscard]] std::string_view Since(size_t start) const {
    return {pattern_.data() + start, offset_ - start};
  }

  // The byte so far ahead; 0 past the end.
  [[nodiscard]] uint8_t Peek(size_t ahead = 0) const {
    return offset_ + ahead < pattern_.size() ? ByteAt(pattern_, offset_ + ahead) : 0;
  }
  [[nodiscard]] bool Sees(std::string_view text) const {
    return pattern_.size() - offset_ >= text.size() &&
           std::memcmp(pattern_.data() + offset_, text.data(), text.size()) == 0;
  }

  void Skip(size_t bytes) { offset_ += bytes; }

  // Steps over `text` if it comes next.
  bool Take(std::string_view text) {
    if (!Sees(text)) return false;
    Skip(text.size());
    return true;
  }

  template <class Predicate>
  std::string_view TakeWhile(Predicate wanted) {
    const size_t start = offset_;
    size_t end = start;
    while (end < pattern_.size() && wanted(ByteAt(pattern_, end))) ++end;
    offset_ = end;
    return Since(start);
  }

  // The text up to `closer`, or to the end if there is none. The closer is left.
  std::string_view TakeUntil(std::string_view closer) {
    const std::string_view text = rest().substr(0, rest().find(closer));
    Skip(text.size());
    return text;
  }

  // These two need something left to read. Without `unicode`, a class is read byte by byte.
  Char TakeChar() {
    const Decoded c = PatternCharAt(pattern_, offset_);
    Skip(c.size);
    return c.value;
  }
  Char TakeClassMember(bool unicode) {
    return unicode ? TakeChar() : CharOfByte(ByteAt(pattern_, offset_++));
  }

 private:
  std::string_view pattern_;
  size_t offset_ = 0;
};

// The set of bytes that a parser must look at one by one; runs of all others are literal text.
class SpecialBytes {
 public:
  explicit constexpr SpecialBytes(std::string_view bytes) {
    for (const char byte : bytes) special_[static_cast<uint8_t>(byte)] = true;
  }

  std::string_view TakeOthers(Cursor& in) const {
    return in.TakeWhile([this](uint8_t byte) { return !special_[byte]; });
  }

 private:
  std::array<bool, 256> special_{};
};

}  // namespace criba::detail
