#include <criba/scan.h>
#include <fcntl.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdio>
#include <random>
#include <stdexcept>
#include <thread>
#include <tuple>

namespace criba {
namespace {

using Found = std::vector<std::tuple<uint64_t, uint64_t, std::string>>;  // Number, offset, text.

LineMatcher Matcher(std::string_view pattern) { return LineMatcher(*Regex::Compile(pattern)); }

// A file with no name.
class ScratchFile {
 public:
  explicit ScratchFile(std::string_view bytes) {
    EXPECT_EQ(pwrite(descriptor(), bytes.data(), bytes.size(), 0), std::ssize(bytes));
  }
  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

 private:
  std::unique_ptr<FILE, int (*)(FILE*)> file_{std::tmpfile(), std::fclose};
};

// Gives `bytes` in pieces of random size, and often nothing when it need not wait.
Reader FitfulReader(std::string_view bytes, const std::string& error = "") {
  return [=, random = std::mt19937(bytes.size())](std::span<char> into,
                                                  bool wait) mutable -> ReadResult {
    if (!wait && random() % 16 == 0) return {};
    const size_t size = bytes.copy(into.data(), 1 + random() % into.size());
    bytes.remove_prefix(size);
    return {size, bytes.empty(), bytes.empty() ? error : ""};
  };
}

std::string RandomLines(std::mt19937& random) {
  std::string text;
  for (size_t lines = random() % 200; lines > 0; --lines) {
    for (size_t n = random() % (random() % 20 == 0 ? 300 : 8); n > 0; --n) {
      text += "abc"[random() % 3];
    }
    if (lines > 1 || random() % 2 == 0) text += '\n';
  }
  return text;
}

Found LinesThatHold(std::string_view word, std::string_view text, const ScanOptions& options) {
  Found found;
  uint64_t number = 1;
  for (size_t at = 0; at < text.size(); ++number) {
    const std::string_view line = text.substr(at, text.find('\n', at) - at);
    if (at >= options.begin && at < options.end && line.find(word) != std::string_view::npos) {
      found.emplace_back(options.number_lines ? number : 0, at, line);
    }
    at += line.size() + 1;
  }
  return found;
}

Result<uint64_t, ScanError> Collect(std::string_view pattern, const Source& source,
                                    const ScanOptions& options, Found& found) {
  const auto keep = [&](const Line& line) {
    found.emplace_back(line.number, line.offset, line.text);
    return true;
  };
  return ScanLines(Matcher(pattern), source, keep, options);
}

// Calls `check` with `text` as each kind of source.
void ForEachSource(std::string_view text, const std::function<void(const Source&)>& check) {
  const ScratchFile file(text);
  check(BufferSource{text});
  check(DescriptorSource{file.descriptor()});
  check(FileSource{"/proc/self/fd/" + std::to_string(file.descriptor())});
  check(FitfulReader(text));
}

std::string Repeat(std::string_view piece, size_t times) {
  std::string text;
  while (times-- > 0) text += piece;
  return text;
}

TEST(ScanLines, GivesTheSameLinesForEverySourceChunkSizeThreadCountAndRange) {
  std::mt19937 random(1);
  for (int round = 0; round < 300; ++round) {
    const std::string text = RandomLines(random);
    ScanOptions options{.threads = 1 + random() % 3,
                        .number_lines = random() % 2 == 0,
                        .chunk_size = 1 + random() % 40};
    if (random() % 2 == 0) options.begin = random() % (text.size() + 2);
    if (random() % 2 == 0) options.end = random() % (text.size() + 2);
    const std::string_view word = random() % 2 == 0 ? "ab" : "";
    ForEachSource(text, [&](const Source& source) {
      Found found;
      const auto calls = Collect(word, source, options, found);
      ASSERT_TRUE(calls);
      EXPECT_EQ(*calls, found.size());
      EXPECT_EQ(found, LinesThatHold(word, text, options)) << round << " " << source.index();
    });
  }
}

// The buffers of a long input share huge pages, which a long line outgrows.
TEST(ScanLines, KeepsLinesOfAllLengthsWholeInALongInput) {
  std::string text;
  for (const size_t size : {2'500'000, 9'000, 520'000, 530'000, 100, 1'100'000, 510'000}) {
    text += Repeat("ab\nb\n", 1'000) + "c" + Repeat("ba", size / 2) + "d\n";
  }
  text += Repeat(std::string(999, 'b') + "\n", 12'000);
  for (const size_t threads : {1, 2}) {
    const ScanOptions options{.threads = threads};
    ForEachSource(text, [&](const Source& source) {
      Found found;
      ASSERT_TRUE(Collect("ab", source, options, found));
      EXPECT_TRUE(found == LinesThatHold("ab", text, options)) << source.index();
    });
  }
}

TEST(ScanLines, NumbersARangeFromTheLineThatItIsTold) {
  ForEachSource("x1\nx2\nx3\nx4\n", [](const Source& source) {
    Found found;
    ASSERT_TRUE(Collect("x", source, {.begin = 4, .first_line = 70, .chunk_size = 4}, found));
    EXPECT_EQ(found, (Found{{70, 6, "x3"}, {71, 9, "x4"}}));
  });
}

TEST(ScanLines, RefusesExactlyTheLinesPastTheLimitAfterDeliveringThoseBefore) {
  for (const size_t chunk_size : {3, 0}) {
    for (const std::string_view ending : {"", "\n", "\nx\n"}) {
      const std::string text = Repeat("x\n", 100) + Repeat("x", 50) + std::string(ending);
      ForEachSource(text, [&](const Source& source) {
        Found found;
        const auto calls = Collect("x", source, {.max_line = 49, .chunk_size = chunk_size}, found);
        ASSERT_FALSE(calls);
        EXPECT_EQ(calls.error().cause, ScanError::Cause::kLongLine);
        EXPECT_EQ(calls.error().offset, 200);
        EXPECT_EQ(found.size(), 100);
      });
      ForEachSource(text, [&](const Source& source) {
        Found found;
        EXPECT_TRUE(Collect("x", source, {.max_line = 50, .chunk_size = chunk_size}, found));
        EXPECT_EQ(found, LinesThatHold("x", text, {}));
      });
    }
  }
}

TEST(ScanLines, DeliversTheWholeLinesBeforeAReadError) {
  const std::string text = Repeat("x\n", 500) + "x and half";
  Found found;
  const auto calls = Collect("x", FitfulReader(text, "damaged"), {.chunk_size = 8}, found);
  ASSERT_FALSE(calls);
  EXPECT_EQ(calls.error().message, "damaged");
  EXPECT_EQ(calls.error().offset, 1000);
  EXPECT_EQ(found.size(), 500);
}

TEST(ScanLines, NamesTheCauseWhenAFileCannotBeRead) {
  Found found;
  EXPECT_EQ(Collect("x", FileSource{"/no/such/file"}, {}, found).error().message,
            "No such file or directory");
  EXPECT_EQ(Collect("x", FileSource{"/"}, {}, found).error().message, "Is a directory");
}

TEST(ScanLines, StartsAtADescriptorsPosition) {
  const ScratchFile file("x1\nx2\n");
  lseek(file.descriptor(), 3, SEEK_SET);
  Found found;
  ASSERT_TRUE(Collect("x", DescriptorSource{file.descriptor()}, {}, found));
  EXPECT_EQ(found, (Found{{1, 0, "x2"}}));
}

TEST(ScanLines, SeesEachLineOfAnOpenPipeAndStopsWithoutWaitingForMore) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const std::string text = Repeat("x\n", 1000);
  ASSERT_EQ(write(ends[1], text.data(), text.size()), 2000);
  // The last line is written only once all the others have been seen.
  const auto on_line = [&](const Line& line) {
    if (line.number == 1000) return write(ends[1], "x\n", 2) == 2;
    return line.number < 1000;
  };
  EXPECT_EQ(*ScanLines(Matcher("x"), DescriptorSource{ends[0]}, on_line, {.chunk_size = 16}), 1001);
  for (const int end : ends) close(end);
}

TEST(ScanLines, EndsWhereAFileIsTruncatedDuringTheScan) {
  const ScratchFile file(Repeat("line\n", 2000));
  const auto on_line = [&](const Line& line) {
    EXPECT_EQ(line.text, "line");
    return line.number != 100 || ftruncate(file.descriptor(), 5000) == 0;
  };
  const DescriptorSource source{file.descriptor()};
  EXPECT_EQ(*ScanLines(Matcher(""), source, on_line, {.chunk_size = 32}), 1000);
}

TEST(ScanLines, PassesOnAnExceptionAndCallsNoMore) {
  const std::string text = Repeat("x\n", 1000);
  uint64_t last = 0;
  const auto on_line = [&](const Line& line) {
    last = line.number;
    if (last == 700) throw std::runtime_error("enough");
    return true;
  };
  EXPECT_THROW((void)ScanLines(Matcher("x"), BufferSource{text}, on_line, {.chunk_size = 8}),
               std::runtime_error);
  EXPECT_EQ(last, 700);
}

TEST(ScanChunks, TakesTheChunkThatStopsThroughAllStagesAndNoLaterOne) {
  const std::string text = Repeat("123\n", 1000);
  std::string written;
  const std::array<Stage, 3> stages{{
      {true, [](const Chunk& chunk) { return chunk.offset < 2000; }},
      {false, [](const Chunk&) { return true; }},
      {true, [&](const Chunk& chunk) { return !written.append(chunk.text).empty(); }},
  }};
  EXPECT_EQ(*ScanChunks(BufferSource{text}, '\n', stages, {.chunk_size = 8}), 2008);
  EXPECT_EQ(written, text.substr(0, 2008));
}

TEST(ScanChunks, KeepsASmallInputOnTheCallingThread) {
  const std::string text = Repeat("line\n", 200'000);
  const std::thread::id caller = std::this_thread::get_id();
  const Stage stage{false, [&](const Chunk&) { return std::this_thread::get_id() == caller; }};
  ForEachSource(text, [&](const Source& source) {
    EXPECT_EQ(*ScanChunks(source, '\n', {&stage, 1}), text.size());
  });
}

TEST(ScanChunks, HasNoOtherChunkUnderWayBesideALongLine) {
  const std::string text = Repeat(Repeat("x\n", 100) + Repeat("y", 200) + "\n", 20);
  ForEachSource(text, [&](const Source& source) {
    std::atomic<int> under_way = 0;
    const auto enter = [&](const Chunk& chunk) {
      return ++under_way == 1 || chunk.text.size() < 200;
    };
    const std::array<Stage, 2> stages{
        {{false, enter}, {true, [&](const Chunk&) { return --under_way >= 0; }}}};
    EXPECT_EQ(*ScanChunks(source, '\n', stages, {.chunk_size = 8}), text.size());
  });
}

}  // namespace
}  // namespace criba
