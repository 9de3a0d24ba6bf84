// Seeded random patterns, and texts in which they nearly or just match.
#pragma once

#include <criba/options.h>

#include <cstdint>
#include <string>
#include <vector>

namespace criba::testing {

// A pattern, and a few strings that are made from its parts.
struct Specimen {
  std::string pattern;
  std::vector<std::string> examples;
};

class Generator {
 public:
  // What patterns and texts may hold besides ASCII.
  struct Features {
    bool unicode = true;
    bool raw_bytes = true;
    // Loops on what can be empty, and assertions that RE2 lacks or defines otherwise.
    bool beyond_re2 = true;
  };

  explicit Generator(uint64_t seed) : Generator(seed, {true, true, true}) {}
  Generator(uint64_t seed, Features features);

  size_t Below(size_t limit);
  bool OneIn(size_t count) { return Below(count) == 0; }

  Specimen Pattern();
  // A pattern around a word, as in a set of rules.
  Specimen Rule();
  // Runs of classes, with separators and words between them, as for the fields of a log line.
  Specimen Record();
  Options RandomOptions();

  // About `size` bytes, in stretches that have many of the specimens' examples or few.
  std::string Text(const std::vector<Specimen>& specimens, size_t size);

 private:
  struct Part {
    Specimen specimen;
    bool can_be_empty = false;
  };

  template <class List>
  const auto& Pick(const List& list) {
    return list[Below(std::size(list))];
  }

  Part Expression(int depth);
  Part Atom();
  Part Word(size_t length);
  Part Repeat(const Part& body);
  Part Choice(int depth);
  static void Append(Part& part, const Part& next);
  std::string Noise();

  uint64_t state_;
  Features features_;
  bool wide_ = false;  // Whether the present pattern has more than ASCII,
  bool raw_ = false;   // and raw bytes.
};

// Every pattern of up to `size` operators and atoms, and every string of up to `length` letters.
std::vector<std::string> AllPatterns(const std::vector<std::string>& atoms, int size);
std::vector<std::string> AllStrings(const std::vector<std::string>& letters, int length);

}  // namespace criba::testing
