#include "io/transcode.h"

#include <iconv.h>
#include <strings.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

namespace criba::command {
namespace {

using namespace std::string_view_literals;

bool IsOpen(iconv_t conversion) { return reinterpret_cast<intptr_t>(conversion) != -1; }

bool IsNamed(const std::string& encoding, std::string_view prefix) {
  return encoding.size() >= prefix.size() &&
         strncasecmp(encoding.c_str(), prefix.data(), prefix.size()) == 0;
}

// The bytes to step over after an invalid sequence.
size_t UnitSize(const std::string& encoding) {
  const auto named = [&](std::string_view prefix) { return IsNamed(encoding, prefix); };
  if (named("UTF-16") || named("UTF16") || named("UCS-2")) return 2;
  return named("UTF-32") || named("UTF32") || named("UCS-4") ? 4 : 1;
}

class Transcoder final : public Codec {
 public:
  Transcoder(const std::string& encoding, size_t mark_size)
      : encoding_(encoding), conversion_(iconv_open("UTF-8", encoding.c_str())), skip_(mark_size) {}
  ~Transcoder() override {
    if (IsOpen(conversion_)) iconv_close(conversion_);
  }

  std::string Convert(std::string_view& in, std::span<char>& out, bool last) override {
    if (!IsOpen(conversion_)) return "this system's iconv cannot convert from " + encoding_;
    in.remove_prefix(std::exchange(skip_, 0));
    if (ready_.empty()) ready_ = ConvertSome(in, last);
    const size_t size = ready_.copy(out.data(), out.size());
    ready_.remove_prefix(size);
    out = out.subspan(size);
    return "";
  }

 private:
  std::string_view ConvertSome(std::string_view& in, bool last) {
    char* from = const_cast<char*>(in.data());
    size_t left = in.size();
    char* to = buffer_.data();
    size_t room = buffer_.size();
    // With no input, iconv gives up a character that it held back in case an accent followed.
    if (left == 0 && !last) return {};
    const bool failed =
        iconv(conversion_, left > 0 ? &from : nullptr, &left, &to, &room) == SIZE_MAX;
    in.remove_prefix(in.size() - left);
    if (failed && to == buffer_.data() && (errno == EILSEQ || (errno == EINVAL && last))) {
      in.remove_prefix(std::min(UnitSize(encoding_), in.size()));
      return "\xef\xbf\xbd";
    }
    return {buffer_.data(), to};
  }

  std::string encoding_;
  iconv_t conversion_;
  size_t skip_;
  // The caller's room may be too small for a whole character, so the output waits here.
  std::array<char, size_t{64} << 10> buffer_;
  std::string_view ready_;
};

// Text in UTF-16 has no control characters but the usual few, and its spaces, digits and line ends
// have a NUL for their high byte, which other text never holds.
bool LooksLikeUtf16(std::string_view head, bool big_endian) {
  const size_t units = head.size() / 2;
  size_t ascii = 0;
  size_t newlines = 0;
  for (size_t i = 0; i < units; ++i) {
    const auto high = static_cast<uint8_t>(head[2 * i + (big_endian ? 0 : 1)]);
    const char low = head[2 * i + (big_endian ? 1 : 0)];
    if (high != 0) continue;
    if (static_cast<uint8_t>(low) < ' ' && "\t\n\r\f\33"sv.find(low) == std::string_view::npos) {
      return false;
    }
    ++ascii;
    newlines += low == '\n' ? 1 : 0;
  }
  const bool mostly_ascii =
      2 * ascii > units && (units >= 8 || head.find('\n') != std::string_view::npos);
  // In other scripts, it is the line ends that tell: nearly every 0A byte is one.
  const auto line_feed_bytes = static_cast<size_t>(std::ranges::count(head, '\n'));
  return mostly_ascii || (ascii >= 4 && 16 * ascii > units && 2 * newlines >= line_feed_bytes);
}

}  // namespace

bool IsKnownEncoding(const std::string& name) {
  iconv_t conversion = iconv_open("UTF-8", name.c_str());
  return IsOpen(conversion) && iconv_close(conversion) == 0 && !name.empty();
}

std::unique_ptr<Codec> ChooseTranscoder(std::string_view head, const DecodeSettings& settings) {
  using Mark = std::pair<std::string_view, const char*>;
  static constexpr std::array<Mark, 4> kMarks{{
      {"\xff\xfe\0\0"sv, "UTF-32LE"},
      {"\0\0\xfe\xff"sv, "UTF-32BE"},
      {"\xff\xfe", "UTF-16LE"},
      {"\xfe\xff", "UTF-16BE"},
  }};
  const auto begins = [head](std::string_view mark) {
    return head.size() < mark.size() && mark.starts_with(head);
  };
  const bool in_mark = begins(kUtf8Mark) || std::ranges::any_of(kMarks, begins, &Mark::first);
  const std::string& named = settings.encoding;
  // A file that is only the mark of UTF-16 is empty, though it might have grown into UTF-32's.
  if (head == kMarks[2].first) return std::make_unique<Transcoder>(kMarks[2].second, head.size());
  if (in_mark || head.starts_with(kUtf8Mark) || IsNamed(named, "UTF-8") || IsNamed(named, "UTF8")) {
    return nullptr;
  }
  for (const auto& [mark, encoding] : kMarks) {
    if (head.starts_with(mark)) return std::make_unique<Transcoder>(encoding, mark.size());
  }
  if (!named.empty()) return std::make_unique<Transcoder>(named, 0);
  if (settings.terminator == '\0' || head.find('\0') == std::string_view::npos) return nullptr;
  for (const bool big_endian : {false, true}) {
    if (LooksLikeUtf16(head, big_endian)) {
      return std::make_unique<Transcoder>(big_endian ? "UTF-16BE" : "UTF-16LE", 0);
    }
  }
  return nullptr;
}

}  // namespace criba::command
