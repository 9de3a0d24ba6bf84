#include "engine/sieve/gram_sieve.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace criba::detail {
namespace {

// The bits of each byte that count.
constexpr uint64_t kFolded = 0xDFDFDFDFDFDFDFDF;
// A factor's grams may span classes with this many combinations of members, after folding.
constexpr size_t kMaxVariants = 64;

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
void GramSieve::ForEachHash(size_t factor, size_t offset, const Visit& visit) const {
  const FactorList::Word word = list_->WordAt(factor, offset);
  if (IsPlain(word, filter_.mask)) return visit(filter_.Hash(word.value));
  const auto expand = [&](const auto& self, size_t i, uint64_t gram) -> void {
    if (i == filter_.extent) return visit(filter_.Hash(gram));
    list_->At(factor, offset + i).Folded().ForEach([&](uint8_t byte) {
      self(self, i + 1, gram | uint64_t{byte} << (8 * i));
    });
  };
  expand(expand, 0, 0);
}

// Where each factor's grams start: at those that the sample and the other factors have least of.
std::vector<uint8_t> GramSieve::ChooseOffsets(std::span<const uint32_t> factors,
                                              const Sample& sample) const {
  const unsigned shift = ShiftFor(4 * (factors.size() * filter_.stride + sample.words()), 10, 24);
  std::vector<uint8_t> loads(size_t{1} << (32 - shift));
  const auto add_load = [&](uint32_t hash) { loads[hash >> shift] += loads[hash >> shift] < 255; };
  sample.ForEachWord([&](uint64_t bytes) { add_load(filter_.Hash(bytes)); });

  const size_t span = filter_.extent + filter_.stride - 1;
  std::vector<uint8_t> offsets;
  offsets.reserve(factors.size());
  for (const uint32_t factor : factors) {
    size_t best = 0;
    size_t least = SIZE_MAX;
    for (size_t offset = 0; offset + span <= list_->length(factor) && least > filter_.stride;
         ++offset) {
      if (UsableFrom(*list_, factor, offset, span) < span) continue;
      size_t load = 0;
      for (size_t i = 0; i < filter_.stride; ++i) {
        ForEachHash(factor, offset + i,
                    [&](uint32_t hash) { load += 1 + 2 * loads[hash >> shift]; });
      }
      if (load < least) best = offset;
      least = std::min(least, load);
    }
    for (size_t i = 0; i < filter_.stride; ++i) ForEachHash(factor, best + i, add_load);
    offsets.push_back(static_cast<uint8_t>(best));
  }
  return offsets;
}

GramSieve::GramSieve(const FactorList& list, std::span<const uint32_t> factors, size_t gram,
                     size_t stride, const Sample& sample)
    : list_(&list),
      filter_{.mask = kFolded >> (64 - 8 * gram),
              .stride = static_cast<uint8_t>(stride),
              .extent = static_cast<uint8_t>(gram)},
      factor_count_(factors.size()) {
  const std::vector<uint8_t> offsets = ChooseOffsets(factors, sample);
  max_offset_ = *std::max_element(offsets.begin(), offsets.end()) + stride - 1;
  const auto for_each_entry = [&](const auto& visit) {
    for (size_t i = 0; i < factors.size(); ++i) {
      for (size_t offset = offsets[i]; offset < offsets[i] + stride; ++offset) {
        ForEachHash(factors[i], offset, [&](uint32_t hash) {
          visit(hash, Entry{factors[i], CheckOf(hash), static_cast<uint16_t>(offset)});
        });
      }
    }
  };
  size_t count = 0;
  for_each_entry([&](uint32_t, Entry) { ++count; });

  // A word for each gram lets one position in 300 through. A filter that outgrows the cache costs
  // more than that saves, so the larger ones are fuller.
  filter_.shift = static_cast<uint8_t>(ShiftFor(
      std::min(4 * count, std::max<size_t>(count / 4, std::min<size_t>(count, 1 << 15) + 4095)), 8,
      22));
  words_.resize(size_t{1} << (32 - filter_.shift));
  filter_.words = words_.data();
  second_words_.resize(words_.size());

  bucket_shift_ = ShiftFor(count < (1 << 14) ? 2 * count : count / 2, 4, 24);
  buckets_.resize((size_t{1} << (32 - bucket_shift_)) + 1);
  for_each_entry([&](uint32_t hash, Entry) {
    words_[filter_.WordOf(hash)] |= filter_.BitsOf(hash);
    second_words_[filter_.WordOf(Rehash(hash))] |= filter_.BitsOf(Rehash(hash));
    ++buckets_[hash >> bucket_shift_];
  });
  std::partial_sum(buckets_.begin(), buckets_.end(), buckets_.begin());
  entries_.resize(count);
  for_each_entry(
      [&](uint32_t hash, Entry entry) { entries_[--buckets_[hash >> bucket_shift_]] = entry; });
}

size_t GramSieve::Refine(std::string_view text, std::span<uint32_t> positions) const {
  return KeepIf(positions, [&](size_t at) {
    const uint32_t hash = Rehash(filter_.Hash(FactorList::LoadBytes(text, at)));
    return (filter_.BitsOf(hash) & ~second_words_[filter_.WordOf(hash)]) == 0;
  });
}

std::string GramSieve::Describe() const {
  return "hashed " + std::to_string(filter_.extent) + "-grams of " + std::to_string(factor_count_) +
         " factors, at stride " + std::to_string(filter_.stride);
}

}  // namespace criba::detail
