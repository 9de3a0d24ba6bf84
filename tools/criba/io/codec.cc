#include "io/codec.h"

#include <cstring>

namespace criba::command {
namespace {

class Converter {
 public:
  Converter(Reader source, CodecChooser choose, char terminator)
      : source_(std::move(source)), choose_(std::move(choose)), terminator_(terminator) {}

  ReadResult Read(std::span<char> into, bool wait) {
    while (!chosen_) {
      if (!Refill(wait)) return {};
      codec_ = choose_(pending_.substr(0, kHeadSize));
      chosen_ = codec_ != nullptr || last_.end || pending_.size() >= kHeadSize ||
                pending_.find(terminator_) != std::string_view::npos;
    }
    return codec_ != nullptr ? ReadConverted(into, wait) : ReadAsItIs(into, wait);
  }

 private:
  static constexpr size_t kBufferSize = size_t{128} << 10;

  ReadResult ReadAsItIs(std::span<char> into, bool wait) {
    if (pending_.empty()) return last_.end ? ReadResult{0, true, last_.error} : source_(into, wait);
    const size_t size = pending_.copy(into.data(), into.size());
    pending_.remove_prefix(size);
    return {size};
  }

  ReadResult ReadConverted(std::span<char> into, bool wait) {
    std::span<char> room = into;
    while (true) {
      const size_t before = pending_.size() + room.size();
      std::string error = codec_->Convert(pending_, room, last_.end);
      const size_t size = into.size() - room.size();
      if (!error.empty()) return {size, true, std::move(error)};
      if (room.empty()) return {size};
      if (pending_.size() + room.size() < before) continue;
      if (last_.end) {
        return {size, true, last_.error.empty() ? codec_->WhyUnfinished() : last_.error};
      }
      if (size > 0 || !Refill(wait)) return {size};
    }
  }

  // Whether it learned anything: more bytes, or that there are no more.
  bool Refill(bool wait) {
    const size_t kept = pending_.size();
    if (kept > 0) std::memmove(buffer_.get(), pending_.data(), kept);
    last_ = source_({buffer_.get() + kept, kBufferSize - kept}, wait);
    pending_ = {buffer_.get(), kept + last_.size};
    return last_.size > 0 || last_.end;
  }

  Reader source_;
  CodecChooser choose_;
  char terminator_;
  bool chosen_ = false;
  std::unique_ptr<Codec> codec_;
  std::unique_ptr<char[]> buffer_ = std::make_unique_for_overwrite<char[]>(kBufferSize);
  std::string_view pending_;  // Read, and not yet converted.
  ReadResult last_;
};

}  // namespace

Reader Convert(Reader source, CodecChooser choose, char terminator) {
  const auto converter =
      std::make_shared<Converter>(std::move(source), std::move(choose), terminator);
  return [converter](std::span<char> into, bool wait) { return converter->Read(into, wait); };
}

}  // namespace criba::command
