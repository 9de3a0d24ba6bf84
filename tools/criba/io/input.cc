#include "io/input.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "io/decompress.h"
#include "io/system.h"
#include "io/transcode.h"
#include "text/utf8.h"

namespace criba::command {
namespace {

std::string ReadAll(const Reader& reader, const std::string& path) {
  constexpr size_t kPiece = size_t{64} << 10;
  constexpr size_t kLargest = size_t{1} << 30;
  std::string text;
  for (ReadResult read; !read.end;) {
    const size_t size = text.size();
    if (size >= kLargest) throw Refusal(path + ": a list may not be larger than 1 GiB");
    text.resize(size + kPiece);
    read = reader(std::span(text).subspan(size), true);
    if (!read.error.empty()) throw Refusal(path + ": " + read.error);
    text.resize(size + read.size);
  }
  return text;
}

}  // namespace

Result<OpenFile, std::string> OpenFile::Open(const std::string& path, bool may_block) {
  const int flags = O_RDONLY | O_CLOEXEC | O_NOCTTY | (may_block ? 0 : O_NONBLOCK);
  OpenFile file(path == "-" ? STDIN_FILENO : open(path.c_str(), flags), path != "-");
  if (file.descriptor_ < 0 || fstat(file.descriptor_, &file.status_) != 0) {
    return LastErrorMessage();
  }
  return file;
}

OpenFile::OpenFile(OpenFile&& other) noexcept
    : descriptor_(other.descriptor_),
      owned_(std::exchange(other.owned_, false)),
      status_(other.status_) {}

OpenFile::~OpenFile() {
  if (owned_ && descriptor_ >= 0) close(descriptor_);
}

Source OpenFile::Text(const DecodeSettings& settings) const {
  if (regular() && status_.st_size > 0) {
    const std::string head = Peek(descriptor_, kHeadSize);
    const bool packed = settings.decompress && ChooseDecompressor(head) != nullptr;
    if (!packed && ChooseTranscoder(head, settings) == nullptr) {
      return DescriptorSource{descriptor_};
    }
  }
  return Decode(DescriptorReader(descriptor_), settings);
}

std::string Peek(int descriptor, size_t size) {
  std::string bytes(size, '\0');
  const ssize_t got = pread(descriptor, bytes.data(), size, lseek(descriptor, 0, SEEK_CUR));
  bytes.resize(std::max<ssize_t>(got, 0));
  return bytes;
}

Reader Decode(Reader bytes, const DecodeSettings& settings) {
  if (settings.decompress) {
    bytes = Convert(std::move(bytes), ChooseDecompressor, settings.terminator);
  }
  const auto choose = [&settings](std::string_view head) {
    return ChooseTranscoder(head, settings);
  };
  return Convert(std::move(bytes), choose, settings.terminator);
}

std::string ReadListFile(const std::string& path, const std::string& encoding) {
  const Result<OpenFile, std::string> file = OpenFile::Open(path);
  if (!file) throw Refusal(path + ": " + file.error());
  std::string text = ReadAll(Decode(DescriptorReader(file->descriptor()), {}), path);
  if (!encoding.empty() && !IsValidUtf8(text)) {
    const auto again = [rest = std::string_view(text)](std::span<char> into, bool) mutable {
      const size_t size = rest.copy(into.data(), into.size());
      rest.remove_prefix(size);
      return ReadResult{size, rest.empty()};
    };
    text = ReadAll(Decode(again, {.decompress = false, .encoding = encoding}), path);
  }
  if (text.starts_with(kUtf8Mark)) text.erase(0, kUtf8Mark.size());
  return text;
}

}  // namespace criba::command
