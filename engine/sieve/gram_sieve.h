// The sieve for many factors, up to millions: a Bloom filter of q-grams, and a hash table behind
// it.
//
// It hashes the q bytes at every `stride`-th position of the text. Each factor enters `stride`
// consecutive grams, so that one of them is seen wherever the factor stands. Grams ignore ASCII
// case and some other bits, and one that spans a small class is entered once for each member.
//
// For up to a thousand factors or so, some targets have a filter of pairs, which tests every
// position in less time than the Bloom filter takes for every fourth.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engine/sieve/factor_list.h"
#include "engine/sieve/sample.h"
#include "engine/sieve/sieve.h"

namespace criba::detail {

class GramSieve {
 public:
  // The Bloom filter sees only the first eight bytes of a gram.
  static constexpr size_t kMaxGram = 16;

  // The length of the longest part of a factor that can be cut into grams, up to `enough`.
  static size_t UsableLength(const FactorList& list, size_t factor, size_t enough);

  static size_t UsableLength(std::span<const ByteSet> factor, size_t enough);

  // Each factor's usable length is at least gram + stride - 1.
  // With `crowded`: if many factors cannot avoid grams that many others have, as where they share a
  // long prefix, it leaves those out and lists them there. They are better off at stride 1.
  GramSieve(const FactorList& list, std::span<const uint32_t> factors, size_t gram, size_t stride,
            const Sample& sample, std::vector<uint32_t>* crowded = nullptr);
  GramSieve(GramSieve&&) = default;

  // For a sieve at stride 1: makes a filter of pairs, and returns whether that is of any use.
  bool FilterByPairs(const Sample& sample);

  // Candidates are where grams start, up to max_offset() bytes into a factor.
  size_t Scan(kernels::Scan& scan) const;
  size_t Refine(std::string_view text, std::span<uint32_t> positions) const;
  [[nodiscard]] size_t max_offset() const { return max_offset_; }
  // How many factors a gram belongs to, on average.
  [[nodiscard]] size_t sharers() const { return entries_.size() / std::max<size_t>(1, grams_); }

  // Calls `found(factor, start)` for the factors that have their gram at a candidate, until it
  // returns true; and returns whether it did.
  template <class Found>
  bool Confirm(std::string_view text, size_t at, const Found& found) const {
    const uint32_t hash = HashAt(text, at);
    const uint32_t* bucket = &buckets_[hash >> bucket_shift_];
    for (uint32_t i = bucket[0]; i < bucket[1]; ++i) {
      const Entry entry = entries_[i];
      if (entry.check != CheckOf(hash)) continue;
      const size_t start = at - entry.offset;
      if (list_->Matches(entry.factor, text, start) && found(entry.factor, start)) return true;
    }
    return false;
  }

  [[nodiscard]] std::string Describe() const;

 private:
  struct Entry {
    uint32_t factor = 0;
    uint16_t check = 0;
    uint16_t offset = 0;
  };

  // Its bytes, the first one lowest.
  using Gram = std::array<uint64_t, 2>;

  [[nodiscard]] uint32_t HashOf(Gram gram) const {
    constexpr uint64_t kFactor = 0x9E3779B97F4A7C15;
    const uint64_t tail = (gram[1] & tail_mask_) * kFactor;
    return filter_.Hash(gram[0]) + static_cast<uint32_t>(tail >> 32);
  }
  [[nodiscard]] uint32_t HashAt(std::string_view text, size_t at) const {
    if (tail_mask_ == 0) return filter_.Hash(FactorList::LoadBytes(text, at));
    return HashOf({FactorList::LoadBytes(text, at),
                   FactorList::LoadBytes(text, std::min(at + 8, text.size()))});
  }
  static uint32_t Rehash(uint32_t hash) { return (hash ^ hash >> 15) * 0x2C1B3C6D; }
  static uint16_t CheckOf(uint32_t hash) { return static_cast<uint16_t>(hash ^ hash >> 11); }

  template <class Visit>
  void ForEachGram(size_t factor, size_t offset, const Visit& visit) const;
  // A factor, and where its grams start.
  struct Placed {
    uint32_t factor = 0;
    uint8_t offset = 0;
    bool crowded = false;
  };
  [[nodiscard]] std::vector<Placed> Place(std::span<const uint32_t> factors,
                                          const Sample& sample) const;

  const FactorList* list_;
  size_t gram_;
  kernels::GramFilter filter_;
  uint64_t tail_mask_;  // The bits of the second eight bytes that count.
  std::vector<kernels::PairFilter::Group> pair_groups_;
  std::vector<uint32_t> words_;
  std::vector<uint32_t> second_words_;  // Another filter, with bits of its own, for Refine.
  std::vector<uint32_t> buckets_;       // Where each starts in entries_.
  std::vector<Entry> entries_;
  unsigned bucket_shift_ = 0;
  size_t max_offset_ = 0;
  size_t factor_count_ = 0;
  size_t grams_ = 0;  // The distinct ones, nearly.
};

}  // namespace criba::detail
