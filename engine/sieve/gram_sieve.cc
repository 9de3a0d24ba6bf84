#include "engine/sieve/gram_sieve.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "engine/sieve/pair_groups.h"

namespace criba::detail {
namespace {

// The bits of each byte that count.
constexpr uint64_t kFolded = 0xDFDFDFDFDFDFDFDF;
// A factor's grams may span classes with this many combinations of members, after folding.
constexpr size_t kMaxVariants = 64;

// Going through more entries than this for one gram takes longer than hashing every position, if
// the gram is common; and a further pass is worth it for this many factors.
constexpr size_t kMaxSharers = 16;
constexpr ptrdiff_t kMinCrowded = 200;

uint64_t MaskOf(size_t bytes) { return kFolded >> (64 - 8 * std::min<size_t>(bytes, 8)); }

bool IsPlain(FactorList::Word word, uint64_t mask) { return (~word.mask & mask) == 0; }

size_t VariantsAt(const FactorList& list, size_t factor, size_t offset) {
  return IsPlain(list.WordAt(factor, offset), kFolded & 0xFF)
             ? 1
             : list.At(factor, offset).Folded().size();
}

// How many bytes from `offset` on can be cut into grams, up to `enough`.
size_t UsableFrom(const FactorList& list, size_t factor, size_t offset, size_t enough) {
  const size_t most = std::min(enough, list.length(factor) - offset);
  size_t length = IsPlain(list.WordAt(factor, offset), kFolded) ? std::min<size_t>(8, most) : 0;
  for (size_t variants = 1; length < most; ++length) {
    variants *= VariantsAt(list, factor, offset + length);
    if (variants > kMaxVariants) break;
  }
  return length;
}

// The shift that turns a hash into an index of a table of about `size` entries.
unsigned ShiftFor(size_t size, int least_bits, int most_bits) {
  return 32 - std::clamp(static_cast<int>(std::bit_width(size)), least_bits, most_bits);
}

}  // namespace

size_t GramSieve::UsableLength(const FactorList& list, size_t factor, size_t enough) {
  size_t longest = 0;
  for (size_t offset = 0; offset + longest < list.length(factor) && longest < enough; ++offset) {
    longest = std::max(longest, UsableFrom(list, factor, offset, enough));
  }
  return longest;
}

size_t GramSieve::UsableLength(std::span<const ByteSet> factor, size_t enough) {
  std::array<size_t, FactorList::kMaxLength> counts;
  size_t longest = 0;
  size_t variants = 1;
  for (size_t first = 0, last = 0; last < factor.size() && longest < enough; ++last) {
    variants *= counts[last] = factor[last].Folded().size();
    while (variants > kMaxVariants) variants /= counts[first++];
    longest = std::max(longest, last + 1 - first);
  }
  return longest;
}

template <class Visit>
void GramSieve::ForEachGram(size_t factor, size_t offset, const Visit& visit) const {
  const FactorList::Word word = list_->WordAt(factor, offset);
  const FactorList::Word tail =
      tail_mask_ == 0 ? FactorList::Word() : list_->WordAt(factor, offset + 8);
  if (IsPlain(word, filter_.mask) && IsPlain(tail, tail_mask_)) {
    return visit(Gram{word.value, tail.value});
  }
  const auto expand = [&](const auto& self, size_t i, Gram gram) -> void {
    if (i == gram_) return visit(gram);
    list_->At(factor, offset + i).Folded().ForEach([&](uint8_t byte) {
      Gram longer = gram;
      longer[i / 8] |= uint64_t{byte} << (i % 8 * 8);
      self(self, i + 1, longer);
    });
  };
  expand(expand, 0, {});
}

// Where each factor's grams start: at those that the sample and the other factors have least of.
std::vector<GramSieve::Placed> GramSieve::Place(std::span<const uint32_t> factors,
                                                const Sample& sample) const {
  const unsigned shift = ShiftFor(4 * (factors.size() * filter_.stride + sample.words()), 10, 24);
  struct Load {
    uint8_t in_sample = 0;
    uint8_t in_factors = 0;
  };
  std::vector<Load> loads(size_t{1} << (32 - shift));
  const auto raise = [](uint8_t& count) { return count += count < UINT8_MAX ? 1 : 0; };
  sample.ForEachWord([&](uint64_t bytes) { raise(loads[filter_.Hash(bytes) >> shift].in_sample); });

  const size_t span = gram_ + filter_.stride - 1;
  std::vector<Placed> placed;
  placed.reserve(factors.size());
  for (const uint32_t factor : factors) {
    size_t best = 0;
    size_t least = SIZE_MAX;
    for (size_t offset = 0; offset + span <= list_->length(factor) && least > filter_.stride + 1U;
         ++offset) {
      if (UsableFrom(*list_, factor, offset, span) < span) continue;
      size_t load = 0;
      for (size_t i = 0; i < filter_.stride; ++i) {
        ForEachGram(factor, offset + i, [&](Gram gram) {
          // The sample shows what passes the Bloom filter, which sees only eight bytes.
          const size_t in_sample = loads[filter_.Hash(gram[0]) >> shift].in_sample;
          load += (1 + 2 * in_sample) * (1 + loads[HashOf(gram) >> shift].in_factors);
        });
      }
      if (load < least) best = offset;
      least = std::min(least, load);
    }
    bool crowded = false;
    for (size_t i = 0; i < filter_.stride; ++i) {
      ForEachGram(factor, best + i, [&](Gram gram) {
        crowded |= raise(loads[HashOf(gram) >> shift].in_factors) > kMaxSharers;
      });
    }
    placed.push_back({factor, static_cast<uint8_t>(best), crowded});
  }
  return placed;
}

GramSieve::GramSieve(const FactorList& list, std::span<const uint32_t> factors, size_t gram,
                     size_t stride, const Sample& sample, std::vector<uint32_t>* crowded)
    : list_(&list),
      gram_(gram),
      filter_{.mask = MaskOf(gram),
              .stride = static_cast<uint8_t>(stride),
              .extent = static_cast<uint8_t>(std::min<size_t>(gram, 8))},
      tail_mask_(gram > 8 ? MaskOf(gram - 8) : 0) {
  std::vector<Placed> placed = Place(factors, sample);
  if (crowded != nullptr && std::ranges::count(placed, true, &Placed::crowded) >= kMinCrowded) {
    for (const Placed one : placed) {
      if (one.crowded) crowded->push_back(one.factor);
    }
    std::erase_if(placed, [](Placed one) { return one.crowded; });
  }
  factor_count_ = placed.size();
  for (const Placed one : placed) max_offset_ = std::max(max_offset_, one.offset + stride - 1);
  const auto for_each_entry = [&](const auto& visit) {
    for (const Placed one : placed) {
      for (size_t offset = one.offset; offset < one.offset + stride; ++offset) {
        ForEachGram(one.factor, offset, [&](Gram bytes) {
          visit(bytes, Entry{one.factor, CheckOf(HashOf(bytes)), static_cast<uint16_t>(offset)});
        });
      }
    }
  };
  size_t count = 0;
  for_each_entry([&](Gram, Entry) { ++count; });

  // A word for each gram lets one position in 300 through. A filter that outgrows the cache costs
  // more than that saves, so the larger ones are fuller.
  const size_t words =
      std::max({std::min<size_t>(4 * count, 2047), std::min<size_t>(count, 1 << 15), count / 4});
  filter_.shift = static_cast<uint8_t>(ShiftFor(words, 8, 22));
  words_.resize(size_t{1} << (32 - filter_.shift));
  filter_.words = words_.data();
  second_words_.resize(words_.size());

  bucket_shift_ = ShiftFor(count < (1 << 14) ? 2 * count : count / 2, 4, 24);
  buckets_.resize((size_t{1} << (32 - bucket_shift_)) + 1);
  for_each_entry([&](Gram bytes, Entry) {
    const uint32_t first = filter_.Hash(bytes[0]);
    words_[filter_.WordOf(first)] |= filter_.BitsOf(first);
    const uint32_t hash = HashOf(bytes);
    uint32_t& word = second_words_[filter_.WordOf(Rehash(hash))];
    grams_ += (filter_.BitsOf(Rehash(hash)) & ~word) != 0 ? 1 : 0;
    word |= filter_.BitsOf(Rehash(hash));
    ++buckets_[hash >> bucket_shift_];
  });
  std::partial_sum(buckets_.begin(), buckets_.end(), buckets_.begin());
  entries_.resize(count);
  for_each_entry([&](Gram bytes, Entry entry) {
    entries_[--buckets_[HashOf(bytes) >> bucket_shift_]] = entry;
  });
}

bool GramSieve::FilterByPairs(const Sample& sample) {
  // A gram with classes has an entry for each of its variants, which share most of their pairs.
  const size_t count = std::max(factor_count_, entries_.size() / 4);
  if (PairGroupsFor(count, gram_) == 0) return false;
  std::vector<uint64_t> places;
  for (const Entry entry : entries_) places.push_back(uint64_t{entry.factor} << 16 | entry.offset);
  std::ranges::sort(places);
  places.erase(std::unique(places.begin(), places.end()), places.end());
  std::vector<uint64_t> grams;
  for (const uint64_t place : places) {
    ForEachGram(place >> 16, place & 0xFFFF, [&](Gram gram) { grams.push_back(gram[0]); });
  }
  pair_groups_ = MakePairGroups(grams, count, filter_.extent, sample);
  return !pair_groups_.empty();
}

size_t GramSieve::Scan(kernels::Scan& scan) const {
  const kernels::Kernels& simd = kernels::Active();
  return pair_groups_.empty() || simd.scan_pairs == nullptr
             ? simd.scan_grams(filter_, scan)
             : simd.scan_pairs({pair_groups_, filter_.extent}, scan);
}

size_t GramSieve::Refine(std::string_view text, std::span<uint32_t> positions) const {
  return KeepIf(positions, [&](size_t at) {
    const uint32_t hash = Rehash(HashAt(text, at));
    return (filter_.BitsOf(hash) & ~second_words_[filter_.WordOf(hash)]) == 0;
  });
}

std::string GramSieve::Describe() const {
  return "hashed " + std::to_string(gram_) + "-grams of " + std::to_string(factor_count_) +
         " factors, " +
         (pair_groups_.empty()
              ? "at stride " + std::to_string(filter_.stride)
              : "behind " + std::to_string(8 * pair_groups_.size()) + " buckets of pairs");
}

}  // namespace criba::detail
