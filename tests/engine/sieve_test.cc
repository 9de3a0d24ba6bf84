// Each sieve against trying every factor at every position, with a guard page on either side.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "engine/sieve/gram_sieve.h"
#include "engine/sieve/probe_sieve.h"
#include "tests/engine/support/generator.h"
#include "tests/engine/support/guarded_pages.h"
#include "tests/engine/support/oracle.h"
#include "tests/engine/support/targets.h"

namespace criba::testing {
namespace {

using namespace detail;

CRIBA_ON_EACH_TARGET(Sieves);

// Random factors, of literal bytes, letters in either case and classes, and texts that have them.
class Factors {
 public:
  Factors(Generator& random, size_t count, size_t min_length)
      : numbers(count), random_(random), wide_(random.OneIn(2)), sets_(count) {
    std::iota(numbers.begin(), numbers.end(), 0);
    const bool literal = random.OneIn(3);
    for (std::vector<ByteSet>& factor : sets_) {
      for (size_t i = min_length + random.Below(random.OneIn(4) ? 30 : 3); i > 0; --i) {
        const uint8_t byte = Byte();
        factor.push_back(ByteSet::Of(byte));
        if (!literal && random.OneIn(3)) factor.back().Add(byte ^ 0x20);
      }
      if (!literal && random.OneIn(2)) {
        factor[random.Below(factor.size())] = ByteSet::Range('0', '9');
      }
      list.Add(factor);
    }
  }

  // It starts and ends with a factor, or a part of one.
  std::string Text(size_t size) {
    const auto example = [&] {
      std::string bytes;
      for (const ByteSet& set : sets_[random_.Below(sets_.size())]) {
        bytes += static_cast<char>(random_.OneIn(2) ? set.min() : set.max());
      }
      return bytes;
    };
    std::string text = example();
    while (text.size() < size) {
      text += random_.OneIn(20) ? example() : std::string(1, static_cast<char>(Byte()));
    }
    const std::string last = example();
    text.resize(size - std::min(size, last.size()));
    return (text + last).substr(0, size);
  }

  template <class Sieve>
  void ExpectAllFound(const Sieve& sieve, std::string_view original) {
    std::vector<std::pair<size_t, size_t>> wanted;
    for (size_t factor = 0; factor < sets_.size(); ++factor) {
      const ByteSet* sets = sets_[factor].data();
      const size_t length = sets_[factor].size();
      for (size_t at = 0; at + length <= original.size(); ++at) {
        size_t i = 0;
        while (i < length && sets[i].Contains(original.data()[at + i])) ++i;
        if (i == length) wanted.emplace_back(factor, at);
      }
    }
    for (const std::string_view text : pages_.Place(original)) {
      std::vector<std::pair<size_t, size_t>> got;
      Candidates candidates;
      candidates.Begin(text);
      for (size_t at = 0; (at = candidates.Next(sieve, at)) != Candidates::kNone; ++at) {
        sieve.Confirm(text, at, [&](size_t factor, size_t start) {
          got.emplace_back(factor, start);
          return false;
        });
      }
      std::sort(got.begin(), got.end());
      ASSERT_EQ(got, wanted) << sieve.Describe() << " on " << Show(text);
      if constexpr (std::is_same_v<Sieve, ProbeSieve>) {
        ASSERT_TRUE(sieve.probes().Passes(text) || wanted.empty())
            << sieve.Describe() << " on " << Show(text);
      }
    }
  }

  FactorList list;
  std::vector<uint32_t> numbers;

 private:
  uint8_t Byte() {
    constexpr std::string_view kBytes("abcdefghqrAB019 \0\xD0\xB6\xFF", 20);
    return kBytes[random_.Below(kBytes.size() - (wide_ ? 0 : 3))];
  }

  Generator& random_;
  bool wide_;
  std::vector<std::vector<ByteSet>> sets_;
  GuardedPages pages_;
};

TEST_P(Sieves, ProbesMissNothingAtAnyLength) {
  std::set<std::string> kinds;
  for (uint64_t round = 0; round < 120; ++round) {
    Generator random(Seed(round));
    Factors factors(random, round % 2 == 0 ? 1 : 2 + random.Below(round % 8 == 1 ? 63 : 8),
                    1 + random.Below(8));
    const std::string sample = random.OneIn(4) ? factors.Text(Sample::kMinText) : "";
    const ProbeSieve sieve(factors.list, factors.numbers, Sample(sample), round % 3 == 0);
    kinds.insert(sieve.Describe());
    for (size_t size = round % 11; size < 170; size += 11) {
      factors.ExpectAllFound(sieve, factors.Text(size));
    }
    if (round % 10 < 2) factors.ExpectAllFound(sieve, factors.Text(9'000 + round));
  }
  EXPECT_GE(kinds.size(), 6) << ::testing::PrintToString(kinds);
}

TEST_P(Sieves, GramsMissNothingAtAnyLengthOrStride) {
  for (uint64_t round = 0; round < 3 * GramSieve::kMaxGram; ++round) {
    Generator random(Seed(round));
    const size_t gram = 1 + round / 3;
    const size_t stride = size_t{1} << round % 3;
    Factors factors(random, 1 + random.Below(60), gram + stride - 1);
    const GramSieve sieve(factors.list, factors.numbers, gram, stride, Sample({}));
    for (size_t size = round % 5; size < 170; size += 5) {
      factors.ExpectAllFound(sieve, factors.Text(size));
    }
    factors.ExpectAllFound(sieve, factors.Text(2'000 + round));
  }
}

TEST_P(Sieves, PairsMissNothingAtAnyLength) {
  std::set<std::string> sizes;
  for (uint64_t round = 0; round < 18; ++round) {
    Generator random(Seed(round));
    const size_t gram = 3 + round % 6;
    Factors factors(random, 1 + random.Below(gram * gram * (1 + round / 6 * 4)), gram);
    const std::string sample = round % 2 == 0 ? factors.Text(Sample::kMinText) : "";
    GramSieve sieve(factors.list, factors.numbers, gram, 1, Sample(sample));
    if (!sieve.FilterByPairs(Sample(sample))) continue;
    sizes.insert(sieve.Describe().substr(sieve.Describe().find("behind")));
    for (size_t size = round % 5; size < 170; size += 5) {
      factors.ExpectAllFound(sieve, factors.Text(size));
    }
    factors.ExpectAllFound(sieve, factors.Text(5'000 + round));
  }
  EXPECT_EQ(sizes.size() >= 2, kernels::Active().scan_pairs != nullptr);
}

TEST_P(Sieves, WholeSearchesReadNothingOutsideTheText) {
  GuardedPages pages;
  for (uint64_t round = 0; round < 40; ++round) {
    Generator random(Seed(round) + 50'000);
    const Specimen specimen = random.OneIn(2) ? random.Rule() : random.Pattern();
    const Regex regex = *Regex::Compile(specimen.pattern, random.RandomOptions());
    Oracle oracle(regex);
    for (const size_t size : {1'100 + round, round, 260 + round}) {
      for (const std::string_view text :
           pages.Place(random.Text({specimen}, size).substr(0, size))) {
        ASSERT_EQ(oracle.CompareSearches({regex}, text) + oracle.CompareLines({regex}, text), "")
            << specimen.pattern;
      }
    }
  }
}

}  // namespace
}  // namespace criba::testing
