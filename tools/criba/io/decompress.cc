#include "io/decompress.h"

#include <bzlib.h>
#include <isa-l/igzip_lib.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <new>

namespace criba::command {
namespace {

using namespace std::string_view_literals;

std::string Corrupt(const char* format, const char* detail) {
  return std::string("corrupt ") + format + " data: " + detail;
}

std::string CutShortIf(bool cut, const char* format) {
  return cut ? std::string("the ") + format + " data is cut short" : "";
}

// Runs `step` on a stream in the style of zlib's, and moves `in` and `out` past what it used.
template <class Stream, class Step>
auto Pump(Stream& stream, std::string_view& in, std::span<char>& out, Step step) {
  const auto room = static_cast<uint32_t>(std::min<size_t>(out.size(), INT32_MAX));
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
  stream.avail_in = static_cast<uint32_t>(in.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = room;
  const auto status = step();
  in.remove_prefix(in.size() - stream.avail_in);
  out = out.subspan(room - stream.avail_out);
  return status;
}

// Tapes and block devices pad an archive with NULs.
void SkipPadding(std::string_view& in) {
  in.remove_prefix(std::min(in.find_first_not_of('\0'), in.size()));
}

class Gzip final : public Codec {
 public:
  std::string Convert(std::string_view& in, std::span<char>& out, bool /*last*/) override {
    if (part_ == Part::kBetween) {
      SkipPadding(in);
      if (in.empty()) return "";
      if (in.front() != '\x1f') return Corrupt("gzip", "something else follows the last member");
      isal_inflate_init(&state_);
      isal_gzip_header_init(&header_);
      part_ = Part::kHeader;
    }
    if (part_ == Part::kHeader) {
      // isal_inflate would read the header too, but loses its place if that comes in pieces.
      const int status =
          Pump(state_, in, out, [&] { return isal_read_gzip_header(&state_, &header_); });
      if (status == ISAL_END_INPUT) return "";
      if (status != ISAL_DECOMP_OK) return Corrupt("gzip", "bad header");
      state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
      part_ = Part::kBody;
    }
    const int status = Pump(state_, in, out, [&] { return isal_inflate(&state_); });
    if (status == ISAL_INCORRECT_CHECKSUM) return Corrupt("gzip", "wrong checksum");
    if (status != ISAL_DECOMP_OK) return Corrupt("gzip", "bad block");
    if (state_.block_state == ISAL_BLOCK_FINISH) part_ = Part::kBetween;
    return "";
  }

  [[nodiscard]] std::string WhyUnfinished() const override {
    return CutShortIf(part_ != Part::kBetween, "gzip");
  }

 private:
  enum class Part : uint8_t { kBetween, kHeader, kBody };

  Part part_ = Part::kBetween;
  inflate_state state_{};
  isal_gzip_header header_{};
};

class Zstd final : public Codec {
 public:
  Zstd() {
    if (stream_ == nullptr) throw std::bad_alloc();
    // Archives made with --long are refused by default.
    ZSTD_DCtx_setParameter(stream_, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }
  ~Zstd() override { ZSTD_freeDStream(stream_); }

  // A call that fails does not report what it wrote. So that no sound block is lost with a bad one,
  // a call either drains the last block or takes in one more, short of the next block's header.
  std::string Convert(std::string_view& in, std::span<char>& out, bool /*last*/) override {
    constexpr size_t kBlockHeaderSize = 3;
    const size_t room = out.size();
    if (std::string error = Feed(0, in, out); !error.empty() || out.size() < room) return error;
    return Feed(wanted_ > kBlockHeaderSize ? wanted_ - kBlockHeaderSize : 1, in, out);
  }

  [[nodiscard]] std::string WhyUnfinished() const override {
    return CutShortIf(wanted_ != 0, "zstd");
  }

 private:
  std::string Feed(size_t most, std::string_view& in, std::span<char>& out) {
    ZSTD_inBuffer input{in.data(), std::min(most, in.size()), 0};
    ZSTD_outBuffer output{out.data(), out.size(), 0};
    if (input.size == 0 && !draining_) return "";
    const size_t status = ZSTD_decompressStream(stream_, &output, &input);
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(status) != 0) return Corrupt("zstd", ZSTD_getErrorName(status));
    in.remove_prefix(input.pos);
    out = out.subspan(output.pos);
    wanted_ = status;
    draining_ = out.empty() && wanted_ != 0;
    return "";
  }

  ZSTD_DStream* stream_ = ZSTD_createDStream();
  size_t wanted_ = 0;  // The input that would complete the next block; 0 between frames.
  bool draining_ = false;
};

class Xz final : public Codec {
 public:
  Xz() {
    if (lzma_stream_decoder(&stream_, UINT64_MAX, LZMA_CONCATENATED) != LZMA_OK) {
      throw std::bad_alloc();
    }
  }
  ~Xz() override { lzma_end(&stream_); }

  std::string Convert(std::string_view& in, std::span<char>& out, bool last) override {
    const lzma_ret status =
        Pump(stream_, in, out, [&] { return lzma_code(&stream_, last ? LZMA_FINISH : LZMA_RUN); });
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    finished_ = status == LZMA_STREAM_END;
    return finished_ || status == LZMA_OK || status == LZMA_BUF_ERROR ? ""
                                                                      : Corrupt("xz", "bad block");
  }

  [[nodiscard]] std::string WhyUnfinished() const override { return CutShortIf(!finished_, "xz"); }

 private:
  lzma_stream stream_ = LZMA_STREAM_INIT;
  bool finished_ = false;
};

class Bzip2 final : public Codec {
 public:
  ~Bzip2() override {
    if (in_member_) BZ2_bzDecompressEnd(&stream_);
  }

  std::string Convert(std::string_view& in, std::span<char>& out, bool /*last*/) override {
    if (!in_member_) {
      SkipPadding(in);
      if (in.empty()) return "";
      if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
      in_member_ = true;
    }
    const int status = Pump(stream_, in, out, [&] { return BZ2_bzDecompress(&stream_); });
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    if (status != BZ_STREAM_END) return status == BZ_OK ? "" : Corrupt("bzip2", "bad block");
    BZ2_bzDecompressEnd(&stream_);
    in_member_ = false;
    return "";
  }

  [[nodiscard]] std::string WhyUnfinished() const override {
    return CutShortIf(in_member_, "bzip2");
  }

 private:
  bz_stream stream_{};
  bool in_member_ = false;
};

}  // namespace

std::unique_ptr<Codec> ChooseDecompressor(std::string_view head) {
  if (head.starts_with("\x1f\x8b")) return std::make_unique<Gzip>();
  if (head.starts_with("\xfd"
                       "7zXZ\0"sv)) {
    return std::make_unique<Xz>();
  }
  if (head.size() < 4) return nullptr;
  // pzstd starts with a frame that is to be skipped.
  const bool skippable = (head[0] & 0xf0) == 0x50 && head.substr(1, 3) == "\x2a\x4d\x18";
  if (skippable || head.starts_with("\x28\xb5\x2f\xfd")) return std::make_unique<Zstd>();
  // "BZh" could be text, so the mark of the first block, or of the end, must follow.
  const std::string_view block = head.substr(4, 6);
  if (head.starts_with("BZh") && (block == "1AY&SY" || block == "\x17\x72\x45\x38\x50\x90")) {
    return std::make_unique<Bzip2>();
  }
  return nullptr;
}

}  // namespace criba::command
