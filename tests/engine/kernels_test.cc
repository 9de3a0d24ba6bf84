// The kernels against plain loops, at every short length, with a guard page on either side. The
// sieves' kernels are tested through the sieves, and the short circuit through the matchers.
#include "kernels/kernels.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "engine/plan/witness.h"
#include "engine/syntax/utf8.h"
#include "tests/engine/support/generator.h"
#include "tests/engine/support/guarded_pages.h"
#include "tests/engine/support/targets.h"

namespace criba::testing {
namespace {

using kernels::Active;
using kernels::ByteClass;
using kernels::ByteSet;

CRIBA_ON_EACH_TARGET(Kernels);

// One of each form, and their complements.
std::vector<ByteSet> Sets() {
  std::vector<ByteSet> sets = {{},
                               ByteSet::Of('a'),
                               ByteSet::Of(0),
                               ByteSet::Range('0', '9'),
                               ByteSet::Range(0x70, 0xC0),
                               ByteSet::Range('a', 'f') | ByteSet::Of('_'),
                               ByteSet::Range('a', 'z') | ByteSet::Range('A', 'Z'),
                               ByteSet::Of('\n') | ByteSet::Of(0xD0)};
  for (size_t i = 0, count = sets.size(); i < count; ++i) sets.push_back(~sets[i]);
  return sets;
}

// Long runs of members, with strangers between.
std::string Runs(Generator& random, const ByteSet& set, size_t size) {
  std::string text;
  while (text.size() < size) {
    const bool member = !random.OneIn(40);
    auto byte = static_cast<uint8_t>(random.Below(256));
    for (int tries = 0; tries < 256 && set.Contains(byte) != member; ++tries) ++byte;
    text += static_cast<char>(byte);
  }
  return text;
}

TEST_P(Kernels, SkipFindsBothEndsOfEveryRun) {
  Generator random(Seed(0));
  GuardedPages pages;
  for (const ByteSet& set : Sets()) {
    const ByteClass members(set);
    const std::string longest = Runs(random, set, 140);
    for (size_t size = 0; size <= longest.size(); ++size) {
      for (const std::string_view text : pages.Place(std::string_view(longest).substr(0, size))) {
        for (const size_t from : {size_t{0}, random.Below(size + 1), size}) {
          size_t end = from;
          while (end < size && set.Contains(text[end])) ++end;
          ASSERT_EQ(Active().skip(members, text, from), end) << size << " " << from;
          const size_t floor = random.OneIn(2) ? 0 : random.Below(from + 1);
          size_t start = from;
          while (start > floor && set.Contains(text[start - 1])) --start;
          ASSERT_EQ(Active().skip_back(members, text, floor, from), start) << size << " " << from;
        }
      }
    }
  }
}

TEST_P(Kernels, SkipCrossesLongRuns) {
  GuardedPages pages;
  const ByteClass members(ByteSet::Of('a'));
  for (size_t run = 250; run < 1100; run += run % 256 < 3 || run % 256 > 250 ? 1 : 31) {
    for (const std::string& edge : {std::string(), std::string(300, 'b')}) {
      for (const std::string_view text : pages.Place(edge + std::string(run, 'a') + edge)) {
        ASSERT_EQ(Active().skip(members, text, edge.size()), edge.size() + run);
        ASSERT_EQ(Active().skip_back(members, text, 0, edge.size() + run), edge.size());
        ASSERT_EQ(Active().skip_back(members, text, edge.size() + 9, edge.size() + run),
                  edge.size() + 9);
      }
    }
  }
}

TEST_P(Kernels, SkipCharactersStopsAtStrangersAndAtBrokenCharacters) {
  constexpr auto kMembers =
      std::to_array<std::string_view>({"a", std::string_view("\0", 1), "ж", "日"});
  constexpr auto kStops = std::to_array<std::string_view>(
      {"", "b", "я", "一", "😀", "\x80", "\xD0", "\xE6", "\xE6\x97"});
  const ByteClass members(ByteSet::Of('a') | ByteSet::Of(0) | ByteSet::Of(0xD0) |
                          ByteSet::Of(0xE6) | ByteSet::Range(0x80, 0xBF));
  Generator random(Seed(0));
  GuardedPages pages;
  for (size_t round = 0; round < 1'800; ++round) {
    const size_t from = random.OneIn(2) ? 0 : random.Below(70);
    const size_t count = round / 9 % 100;
    const size_t kinds = 1 + random.Below(4);
    std::string original(from, 'a');
    for (size_t i = 0; i < count; ++i) original += kMembers[random.Below(kinds)];
    const size_t end = original.size();
    original += kStops[round % 9];
    if (original.size() > end && random.OneIn(2)) original.append(random.Below(70), 'a');
    for (const std::string_view text : pages.Place(original)) {
      const kernels::CharacterRun run = Active().skip_characters(members, text, from);
      ASSERT_EQ(run.end, end) << round;
      ASSERT_EQ(run.count, count) << round;
    }
  }
}

TEST_P(Kernels, FindByteFindsTheNearestOnEitherSide) {
  Generator random(Seed(0));
  GuardedPages pages;
  for (size_t size = 0; size < 420; ++size) {
    std::string original(size, 'x');
    for (size_t i = 0; size > 0 && i < size % 4; ++i) original[random.Below(size)] = '\n';
    for (const std::string_view text : pages.Place(original)) {
      for (const size_t from : {size_t{0}, random.Below(size + 1), size}) {
        ASSERT_EQ(Active().find_byte(text, from, '\n'), std::min(text.find('\n', from), size));
        const size_t floor = random.OneIn(2) ? 0 : random.Below(from + 1);
        ASSERT_EQ(Active().find_byte_back(text, floor, from, '\n'),
                  std::max(floor, text.substr(0, from).rfind('\n') + 1));
      }
    }
  }
}

TEST_P(Kernels, SeekStopsAtTheNearestSignpostOnEitherSide) {
  Generator random(Seed(0));
  GuardedPages pages;
  const ByteClass members(~ByteSet::Of('!'));
  for (size_t size = 0; size < 200; ++size) {
    const auto near = static_cast<uint8_t>(random.Below(4));
    const auto far = static_cast<uint8_t>(near + random.Below(5));
    const kernels::Signpost signpost = {
        {ByteClass(ByteSet::Of('a') | ByteSet::Of(0xD0)), ByteClass(ByteSet::Range('a', 'b'))},
        {near, far}};
    std::string original;
    while (original.size() < size) {
      original += random.OneIn(90) ? '!' : "ab\xD0xxxxxxxxxxxx"[random.Below(15)];
    }
    const auto stands = [&](size_t at) {
      return at + far < size && signpost.bytes[0].set.Contains(original[at + near]) &&
             signpost.bytes[1].set.Contains(original[at + far]);
    };
    for (const std::string_view text : pages.Place(original)) {
      for (const size_t from : {size_t{0}, random.Below(size + 1), size}) {
        size_t end = from;
        while (end + far < size && text[end] != '!' && !stands(end)) ++end;
        ASSERT_EQ(Active().seek(signpost, members, text, from), end) << size << " " << from;
        const size_t floor = random.OneIn(2) ? 0 : random.Below(from + 1);
        size_t start = from;
        while (start > floor && !stands(start - 1)) --start;
        ASSERT_EQ(Active().seek_back(signpost, text, floor, from), start) << size << " " << from;
      }
    }
  }
}

// What the kernel is to say of `position`.
bool IsWitnessed(const detail::WitnessPlan& plan, std::string_view text, size_t position) {
  for (size_t step = 0; step < 64; ++step) {
    const size_t place = position + plan.distance + step;
    const auto fits = [&](const auto& sign) { return place + sign.offset < text.size(); };
    const auto stands = [&](const auto& sign) {
      return sign.bytes.Contains(text[place + sign.offset]);
    };
    if (!std::ranges::all_of(plan.signs, fits)) return false;
    if (std::ranges::all_of(plan.signs, stands)) return true;
    if (step == plan.slack || !plan.passable.Contains(text[place])) return false;
  }
  return true;
}

TEST_P(Kernels, KeepWitnessedKeepsThePositionsWithSignsInReach) {
  Generator random(Seed(0));
  GuardedPages pages;
  std::array<size_t, 2> outcomes{};
  for (size_t size = 0; size < 260; ++size) {
    detail::WitnessPlan plan = {.passable = ~ByteSet::Of('!'),
                                .distance = random.Below(9),
                                .slack = random.OneIn(3) ? SIZE_MAX : random.Below(70)};
    for (auto& sign : plan.signs) {
      sign = {ByteSet::Of(0) | ByteSet::Of(0xD0), static_cast<uint8_t>(random.Below(8))};
    }
    std::string original;
    while (original.size() < size) {
      original += random.OneIn(90) ? '!' : "\0\xD0xxxxxx"[random.Below(8)];
    }
    std::vector<uint32_t> all(size);
    std::iota(all.begin(), all.end(), 0);
    std::vector<uint32_t> wanted = all;
    outcomes[0] +=
        std::erase_if(wanted, [&](size_t at) { return !IsWitnessed(plan, original, at); });
    outcomes[1] += wanted.size();
    for (const std::string_view text : pages.Place(original)) {
      std::vector<uint32_t> got = all;
      got.resize(Active().keep_witnessed(plan.Build(), text, got));
      ASSERT_EQ(got, wanted) << size;
    }
  }
  EXPECT_GT(std::min(outcomes[0], outcomes[1]), 5'000);
}

TEST_P(Kernels, RecodeStopsOnlyAtWhatItCannotTake) {
  constexpr auto kTaken = std::to_array<std::string_view>(
      {"a", "\u0080", "ж", "\u07FF", "\u0800", "日", "\uD7FF", "\uE000", "\uFFFF"});
  constexpr auto kStops = std::to_array<std::string_view>(
      {"", "\r", "😀", "\x80", "\xC1\xBF", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xE6\x97", "\xD0"});
  Generator random(Seed(0));
  GuardedPages pages;
  std::vector<uint8_t> table(0x10000);
  for (size_t c = 0; c < table.size(); ++c) table[c] = static_cast<uint8_t>(c < 0x80 ? c : c % 251);
  for (size_t count = 0; count < 1'300; count += count < 150 ? 1 : 1'100) {
    std::string original;
    std::vector<uint8_t> codes;
    std::vector<uint16_t> positions;
    for (const size_t rarity = count % 2 == 0 ? 1 : 50; codes.size() < count;) {
      const std::string_view one = random.OneIn(rarity) ? kTaken[random.Below(9)] : "b";
      codes.push_back(table[detail::DecodeAt(one, 0).value]);
      positions.push_back(static_cast<uint16_t>(original.size()));
      original += one;
    }
    const size_t stop = original.size();
    original += kStops[count % 9];
    if (original.size() > stop && random.OneIn(2)) original.append(70, 'b');
    for (const std::string_view text : pages.Place(original)) {
      std::vector<uint8_t> got_codes(count + 64);
      std::vector<uint16_t> got_positions(count + 64);
      kernels::Recoding out = {table.data(), got_codes.data(), got_positions.data()};
      ASSERT_EQ(Active().recode(text, 0, '\r', out), stop) << count;
      got_codes.resize(out.count);
      got_positions.resize(out.count);
      ASSERT_EQ(got_codes, codes) << count;
      ASSERT_EQ(got_positions, positions) << count;
    }
  }
}

TEST_P(Kernels, SplitFindsFieldsAcrossItsWindows) {
  Generator random(Seed(0));
  GuardedPages pages;
  const std::array classes = {ByteClass(~ByteSet::Of(';')), ByteClass(ByteSet::Range('a', 'b'))};
  size_t most_passed = 0;
  for (size_t round = 0; round < 1500; ++round) {
    std::vector<kernels::Field> fields(8);
    for (uint32_t i = 0; i < fields.size(); ++i) {
      const bool separated = !random.OneIn(6);
      fields[i] = {&classes[random.OneIn(3) ? 1 : 0],
                   random.OneIn(8) ? 1U : 0U,
                   random.OneIn(12) ? random.Below(70) : SIZE_MAX,
                   2 * i,
                   2 * i + 1,
                   static_cast<uint8_t>(separated ? ';' : 0),
                   static_cast<uint8_t>(separated ? 0xFF : random.Below(2) * 0x80)};
    }
    std::string original;
    const size_t field_size = 2 + random.Below(60);
    while (original.size() < round % 210) {
      original += random.OneIn(field_size) ? ';' : random.OneIn(150) ? '\xC3' : 'a';
    }

    const size_t from = random.OneIn(2) ? 0 : random.Below(original.size() + 1);
    size_t wanted_at = from;
    bool refuted = false;
    std::vector<size_t> wanted;
    for (const kernels::Field& field : fields) {
      size_t end = wanted_at;
      while (end < original.size() && end - wanted_at < field.max &&
             field.members->set.Contains(original[end])) {
        ++end;
      }
      if (end - wanted_at < field.min || (original[end] & field.mask) != field.separator) {
        refuted = static_cast<uint8_t>(original[end]) < 0x80;
        if (refuted) wanted_at = end;
        break;
      }
      wanted.insert(wanted.end(), {wanted_at, end});
      wanted_at = end + (field.separator != 0 ? 1 : 0);
    }
    most_passed = std::max(most_passed, wanted.size() / 2);
    for (const std::string_view text : pages.Place(original)) {
      size_t at = from;
      std::vector<size_t> got(2 * fields.size());
      const kernels::FieldsPassed passed = Active().split(fields, text, at, got.data());
      got.resize(2 * passed.count);
      ASSERT_EQ(passed.refuted, refuted) << round;
      ASSERT_EQ(got, wanted) << round;
      ASSERT_EQ(at, wanted_at) << round;
    }
  }
  EXPECT_EQ(most_passed, 8);
}

TEST_P(Kernels, CountByteDoesNotOverflowItsLanes) {
  Generator random(Seed(0));
  GuardedPages pages;
  for (size_t size = 0; size < 30'000; size += size < 200 ? 1 : 9'001) {
    for (const std::string_view text : pages.Place(Runs(random, ByteSet::Of('\n'), size))) {
      ASSERT_EQ(Active().count_byte(text, '\n'), std::ranges::count(text, '\n')) << size;
    }
  }
}

TEST_P(Kernels, MirrorReversesAndNoticesEachByte) {
  GuardedPages pages;
  for (size_t size = 1; size < 200; ++size) {
    for (const char odd : {'x', '\r', '\xC3'}) {
      std::string original(size, 0);
      for (size_t i = 0; i < size; ++i) original[i] = static_cast<char>('0' + i % 61);
      original[size * 7 % 11 * size / 11] = odd;
      for (const std::string_view text : pages.Place(original)) {
        std::string out(size + 2, '-');
        const unsigned found = Active().mirror(text, '\r', reinterpret_cast<uint8_t*>(&out[1]));
        ASSERT_EQ(found, odd == '\r' ? 1 : odd == 'x' ? 0 : 2) << size;
        ASSERT_EQ(out, "-" + std::string(original.rbegin(), original.rend()) + "-");
      }
    }
  }
}

struct alignas(64) Stream {
  static constexpr size_t kWords = 16;
  static constexpr size_t kBits = 64 * kWords;

  [[nodiscard]] bool Bit(size_t i) const {
    return i < kBits && (words[i / 64] >> (i % 64) & 1) != 0;
  }
  template <class Holds>
  static Stream Where(const Holds& holds) {
    Stream stream;
    for (size_t i = 0; i < kBits; ++i) stream.words[i / 64] |= uint64_t{holds(i)} << (i % 64);
    return stream;
  }

  std::array<uint64_t, 8> before{};
  std::array<uint64_t, kWords> words{};
  uint64_t after = 0;
};

template <class Kernel>
void ExpectStream(const Stream& wanted, const Kernel& kernel) {
  Stream out;
  const bool any = kernel(out.words.data());
  EXPECT_EQ(out.words, wanted.words);
  EXPECT_EQ(any, wanted.words != Stream().words);
}

TEST_P(Kernels, ClassStreamsHaveTheMembers) {
  alignas(64) std::array<uint8_t, Stream::kBits> bytes{};
  for (size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<uint8_t>(i * 37 + i / 256);
  for (const ByteSet& set : Sets()) {
    ExpectStream(Stream::Where([&](size_t i) { return set.Contains(bytes[i]); }),
                 [&](uint64_t* out) {
                   return Active().class_stream(ByteClass(set), bytes.data(), Stream::kWords, out);
                 });
  }
}

TEST_P(Kernels, StreamOperationsCarryAcrossWords) {
  Generator random(Seed(0));
  for (unsigned shift = 0; shift < 64; ++shift) {
    const Stream b = Stream::Where([&](size_t) { return !random.OneIn(2 + 4 * shift); });
    const Stream a = Stream::Where(
        [&](size_t i) { return b.Bit(i) && shift != 9 && random.OneIn(2 + 3 * shift); });
    const Stream c = Stream::Where([&](size_t) { return random.OneIn(50); });
    const uint64_t* x = a.words.data();
    const uint64_t* y = b.words.data();
    for (const Stream* other : {&c, static_cast<const Stream*>(nullptr)}) {
      ExpectStream(Stream::Where([&](size_t i) {
                     return (a.Bit(i - shift) && b.Bit(i)) || (other != nullptr && other->Bit(i));
                   }),
                   [&](uint64_t* out) {
                     return Active().shift_and_or(x, shift, y,
                                                  other != nullptr ? other->words.data() : nullptr,
                                                  Stream::kWords, out);
                   });
    }
    ExpectStream(
        Stream::Where([&](size_t i) { return a.Bit(i + shift) != b.Bit(i); }),
        [&](uint64_t* out) { return Active().shift_xor(x, shift, y, Stream::kWords, out); });
    bool filling = false;
    ExpectStream(
        Stream::Where([&](size_t i) { return filling = a.Bit(i) || (filling && b.Bit(i)); }),
        [&](uint64_t* out) { return Active().fill(x, y, Stream::kWords, out); });
    size_t count = 0;
    for (size_t i = 0; i < Stream::kBits; ++i) count += b.Bit(i) ? 1 : 0;
    EXPECT_EQ(Active().count_bits(y, Stream::kWords), count);
  }
}

}  // namespace
}  // namespace criba::testing
