// Each kernel beside plain reading of the same memory, on the target that CRIBA_SIMD allows.
#include <array>
#include <cstring>
#include <memory>
#include <vector>

#include "bench/register.h"
#include "bench/texts.h"
#include "kernels/kernels.h"

namespace criba::bench {
namespace {

using kernels::Active;
using kernels::ByteClass;
using kernels::ByteSet;

constexpr size_t kBlock = 4096;
constexpr size_t kWords = kBlock / 64;

// What the kernels on blocks work in.
struct Blocks {
  struct alignas(64) Stream {
    std::array<uint64_t, kernels::kStreamAlignment> zeros{};
    std::array<uint64_t, kWords + kernels::kStreamAlignment> words{};
  };

  alignas(64) std::array<uint8_t, kBlock + 64> bytes{};
  std::array<uint16_t, kBlock + 64> positions{};
  std::array<uint8_t, 0x10000> codes{};
  std::array<Stream, 3> streams;

  uint64_t* operator[](size_t stream) { return streams[stream].words.data(); }
};

void Add(const std::string& name, const std::function<size_t(std::string_view)>& kernel) {
  Register("kernels/logs/" + name, [=] {
    return Work{[=] { return kernel(Logs()); }, Logs().size()};
  });
}

// `kernel` runs once for each block of the text.
void AddForBlocks(const std::string& name,
                  const std::function<size_t(std::string_view, Blocks&)>& kernel) {
  Add(name, [kernel, blocks = std::make_shared<Blocks>()](std::string_view text) {
    size_t sum = 0;
    for (size_t at = 0; at + kBlock <= text.size(); at += kBlock) {
      sum += kernel(text.substr(at, kBlock), *blocks);
    }
    return sum;
  });
}

template <class Table>
size_t Sift(size_t (*kernel)(const Table&, kernels::Scan&), const Table& table,
            std::string_view text) {
  std::array<uint32_t, 128 + kernels::Scan::kSlack> positions;
  kernels::Scan scan = {text, 0, text.size(), kernels::Scan::kMaxStretch, 128, positions.data()};
  size_t count = 0;
  while (scan.at < text.size()) count += kernel(table, scan);
  return count;
}

// `kernel` runs once for each line of the text.
template <class Kernel>
void AddForLines(const std::string& name, const Kernel& kernel) {
  Add(name, [kernel](std::string_view text) {
    size_t sum = 0;
    for (size_t at = 0, end = 0; at < text.size(); at = end + 1) {
      end = Active().find_byte(text, at, '\n');
      sum += kernel(text.substr(at, end - at));
    }
    return sum;
  });
}

void RegisterLines() {
  AddForLines("find-lines", [](std::string_view) { return 1; });
  AddForLines("any-byte-probes-lines", [](std::string_view line) {
    static constexpr kernels::RangeProbes kProbes = {
        {{{0, 0, 'Q', 'Q'}, {5, 0, 'Z', 'Z'}}}, 2, 6, true};
    return Active().any_ranges(kProbes, line) ? 1 : 0;
  });
  AddForLines("any-nibble-probes-lines", [](std::string_view line) {
    static constexpr kernels::NibbleProbes kProbes = {
        .offsets = {0, 1, 2, 3}, .ascii = true, .layout = 2, .extent = 4};
    return Active().any_nibbles(kProbes, line) ? 1 : 0;
  });
  static const ByteClass word(~ByteSet::Of(' '));
  AddForLines("skip-characters-lines",
              [](std::string_view line) { return Active().skip_characters(word, line, 0).count; });
  const kernels::Field field = {.members = &word, .max = SIZE_MAX, .separator = ' ', .mask = 0xFF};
  AddForLines("split-lines", [fields = std::vector(5, field)](std::string_view line) {
    size_t at = 0;
    size_t slot = 0;
    return Active().split(fields, line, at, &slot).count;
  });
  using Kind = kernels::Gate::Kind;
  static constexpr auto kGates = std::to_array<kernels::Gate>({{},
                                                               {Kind::kClass},
                                                               {Kind::kShiftAndOr, 1, 1, 1},
                                                               {Kind::kShiftAndOr, 2, 2, 2},
                                                               {Kind::kFill, 0, 3, 1}});
  AddForLines("short-circuit-lines", [](std::string_view line) {
    alignas(64) std::array<uint8_t, 256> bytes{};
    std::array<kernels::ShortCircuit::Stream, kGates.size()> streams{};
    Active().mirror(line.substr(0, bytes.size()), -1, bytes.data());
    Active().run_circuit({kGates, 1, &word, streams.data()}, bytes.data(), 4);
    return streams.back()[0] & 1;
  });
}

void RegisterSieves() {
  for (const bool exact : {true, false}) {
    const kernels::RangeProbes probes = {{{{0, 0, 'Q', 'Q'}, {5, 0, 'Z', 'Z'}}}, 2, 6, exact};
    Add(exact ? "2-byte-probes" : "2-range-probes",
        [=](std::string_view text) { return Sift(Active().scan_ranges, probes, text); });
  }
  for (const uint8_t layout : {2, 5}) {
    const kernels::NibbleProbes probes = {
        .offsets = {0, 1, 2, 3, 0, 1, 2}, .ascii = true, .layout = layout, .extent = 4};
    const auto [low, high] = kernels::NibbleProbes::kLayouts[layout];
    Add(std::to_string(low + high) + "-nibble-probes",
        [=](std::string_view text) { return Sift(Active().scan_nibbles, probes, text); });
  }
  for (const uint8_t stride : {4, 1}) {
    Add("grams-stride-" + std::to_string(stride),
        [stride, words = std::vector<uint32_t>(4096)](std::string_view text) {
          return Sift(Active().scan_grams,
                      kernels::GramFilter{words.data(), ~uint64_t{0}, 20, stride, 8}, text);
        });
  }
  if (Active().scan_pairs == nullptr) return;
  for (const uint8_t extent : {4, 8}) {
    Add("pairs-of-" + std::to_string(extent),
        [extent, groups = std::vector<kernels::PairFilter::Group>(1)](std::string_view text) {
          return Sift(Active().scan_pairs, kernels::PairFilter{groups, extent}, text);
        });
  }
}

}  // namespace

void RegisterKernels() {
  Add("memchr", [](std::string_view text) { return std::min(text.find('\1'), text.size()); });
  Add("count-byte", [](std::string_view text) { return Active().count_byte(text, '\n'); });
  const ByteClass ascii(ByteSet::Range(0, 0x7F));
  Add("skip", [=](std::string_view text) { return Active().skip(ascii, text, 0); });
  Add("skip-back",
      [=](std::string_view text) { return Active().skip_back(ascii, text, 0, text.size()); });
  const kernels::Signpost signpost = {{ByteClass(ByteSet::Of('Q')), ByteClass(ByteSet::Of(1))},
                                      {0, 3}};
  Add("seek", [=](std::string_view text) { return Active().seek(signpost, ascii, text, 0); });
  Add("seek-back",
      [=](std::string_view text) { return Active().seek_back(signpost, text, 0, text.size()); });
  RegisterLines();
  RegisterSieves();

  AddForBlocks("mirror", [](std::string_view block, Blocks& in) {
    return Active().mirror(block, -1, in.bytes.data());
  });
  AddForBlocks("recode", [](std::string_view block, Blocks& in) {
    kernels::Recoding out = {in.codes.data(), in.bytes.data(), in.positions.data()};
    return Active().recode(block, 0, -1, out);
  });
  AddForBlocks("recode-cyrillic",
               [words = Repeated("слово ", kBlock)](std::string_view, Blocks& in) {
                 kernels::Recoding out = {in.codes.data(), in.bytes.data(), in.positions.data()};
                 return Active().recode(words, 0, -1, out);
               });
  AddForBlocks("witness-every-64", [rows = ascii.rows](std::string_view block, Blocks&) {
    std::array<uint32_t, kWords> positions{};
    for (uint32_t i = 0; i < kWords; ++i) positions[i] = 64 * i;
    return Active().keep_witnessed({.passable = rows, .slack = 30}, block, positions);
  });
  AddForBlocks("step-positions", [](std::string_view, Blocks& in) {
    Active().step_positions({in[0], in[0], kWords}, in[0], in[0], in[1], in[2]);
    return in[2][0];
  });
  const ByteClass word(ByteSet::Range('a', 'z') | ByteSet::Of('_'));
  AddForBlocks("class-stream", [=](std::string_view, Blocks& in) {
    return Active().class_stream(word, in.bytes.data(), kWords, in[0]);
  });
  AddForBlocks("shift-and", [](std::string_view, Blocks& in) {
    return Active().shift_and_or(in[0], 1, in[1], nullptr, kWords, in[2]);
  });
  AddForBlocks("shift-xor", [](std::string_view, Blocks& in) {
    return Active().shift_xor(in[0], 1, in[1], kWords, in[2]);
  });
  AddForBlocks("fill", [](std::string_view, Blocks& in) {
    return Active().fill(in[0], in[1], kWords, in[2]);
  });
  AddForBlocks("count-bits",
               [](std::string_view, Blocks& in) { return Active().count_bits(in[0], kWords); });
}

}  // namespace criba::bench
