// The symbols of an NFA: the classes of units that it cannot tell apart.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/nfa/lazy.h"
#include "engine/nfa/nfa.h"

namespace criba::detail {

using Symbol = uint32_t;

// It serves the NFA of the same tree in the other direction too.
class Alphabet {
 public:
  // In byte_symbols(), a byte that has to be decoded.
  static constexpr Symbol kDecode = UINT32_MAX;

  // A symbol, and the bytes that its unit takes.
  struct Read {
    Symbol symbol = 0;
    uint32_t size = 0;
  };

  explicit Alphabet(const Nfa& nfa);

  // The last symbol is for the edges of the text. No state consumes it.
  [[nodiscard]] size_t size() const { return infos_.size(); }
  [[nodiscard]] Symbol edge() const { return static_cast<Symbol>(infos_.size() - 1); }

  [[nodiscard]] Char unit(Symbol symbol) const { return infos_[symbol].unit; }
  // Sides that the NFA's assertions do not tell apart are all kOther.
  [[nodiscard]] Side as_before(Symbol symbol) const { return infos_[symbol].as_before; }
  [[nodiscard]] Side as_after(Symbol symbol) const { return infos_[symbol].as_after; }

  [[nodiscard]] const std::array<Symbol, 256>& byte_symbols() const { return byte_symbols_; }

  // What starts at `at`, and what ends there: a unit, or the edge.
  [[nodiscard]] Read At(std::string_view text, size_t at) const {
    if (at == text.size()) return {edge(), 0};
    const Symbol symbol = byte_symbols_[ByteAt(text, at)];
    return symbol != kDecode ? Read{symbol, 1} : Classify(units_.At(text, at));
  }
  [[nodiscard]] Read Before(std::string_view text, size_t at) const {
    if (at == 0) return {edge(), 0};
    const Symbol symbol = byte_symbols_[ByteAt(text, at - 1)];
    return symbol != kDecode ? Read{symbol, 1} : Classify(units_.Before(text, at));
  }

  [[nodiscard]] Symbol SymbolOf(Char unit) const {
    if (unit >= kPagedUnits) return Search(unit);
    const Pages& pages = pages_.Get([this] { return MakePages(); });
    return pages.symbols[pages.starts[unit / kPageSize] + unit % kPageSize];
  }

  // Calls `visit(range, symbol)` on the parts of `units` that have one symbol.
  template <class Visit>
  void ForEachRange(CharRange units, const Visit& visit) const {
    for (size_t i = IntervalOf(units.first);
         i < interval_starts_.size() && interval_starts_[i] <= units.last; ++i) {
      const Char end = i + 1 < interval_starts_.size() ? interval_starts_[i + 1] : kUnitLimit;
      visit(CharRange{std::max(units.first, interval_starts_[i]), std::min(units.last, end - 1)},
            interval_symbols_[i]);
    }
  }

  // The symbols of the units beyond ASCII, in increasing order.
  [[nodiscard]] std::vector<Symbol> WideSymbols() const;

 private:
  static constexpr Char kPagedUnits = 0x10000;
  static constexpr Char kPageSize = 64;

  struct Info {
    Char unit = 0;  // One of the symbol's units.
    Side as_before = Side::kOther;
    Side as_after = Side::kOther;
  };

  // The symbols of the Basic Multilingual Plane. Runs of pages with one symbol share their entries.
  struct Pages {
    std::array<uint32_t, kPagedUnits / kPageSize> starts{};
    std::vector<Symbol> symbols;
  };

  [[nodiscard]] Read Classify(Decoded unit) const { return {SymbolOf(unit.value), unit.size}; }
  [[nodiscard]] size_t IntervalOf(Char unit) const;
  [[nodiscard]] Symbol Search(Char unit) const { return interval_symbols_[IntervalOf(unit)]; }
  [[nodiscard]] Pages MakePages() const;
  void Partition(const std::vector<const CharSet*>& sets, const std::vector<Char>& singles);

  Units units_;
  std::vector<Char> interval_starts_;
  std::vector<Symbol> interval_symbols_;
  std::vector<Info> infos_;
  std::array<Symbol, 256> byte_symbols_{};
  Lazy<Pages> pages_;
};

}  // namespace criba::detail
