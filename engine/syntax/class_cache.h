// The classes that were read lately, by their text. Rule sets spell a few classes over and over,
// and one such as \w has hundreds of ranges.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "engine/syntax/classes.h"
#include "engine/syntax/cursor.h"
#include "engine/syntax/leaves.h"

namespace criba::detail {

class ClassCache {
 public:
  struct Entry {
    std::string_view source;
    CharMode mode;
    uint8_t variant = 0;  // Stands for all other flags that bear on the class.
    bool names_cr = false;
    Leaf leaf = 0;
  };

  // Steps over the class at the cursor if it is known. Otherwise gives null.
  const Entry* Take(Cursor& in, CharMode mode, uint8_t variant);
  // The text of `entry` must last as long as the cache.
  const Entry& Add(const Entry& entry);

 private:
  // Classes that start alike, the latest first.
  using Bucket = std::array<Entry, 4>;

  Bucket& BucketFor(std::string_view source);

  std::array<Bucket, 16> buckets_{};
};

}  // namespace criba::detail
