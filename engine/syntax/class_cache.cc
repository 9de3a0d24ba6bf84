#include "engine/syntax/class_cache.h"

#include <algorithm>

namespace criba::detail {

// The end of a class is not known until it is read, so this hashes what surely belongs to it.
ClassCache::Bucket& ClassCache::BucketFor(std::string_view source) {
  size_t length = source[0] == '\\' ? 2 : 1;
  if (source[0] == '[') length = std::min<size_t>(source.substr(0, 16).find(']'), 16);
  uint32_t hash = 0;
  for (const char c : source.substr(0, length)) hash = (hash + c) * 0x9E3779B1;
  return buckets_[(hash >> 24) % buckets_.size()];
}

const ClassCache::Entry* ClassCache::Take(Cursor& in, CharMode mode, uint8_t variant) {
  for (const Entry& entry : BucketFor(in.rest())) {
    if (entry.source.empty()) break;
    if (entry.mode == mode && entry.variant == variant && in.Take(entry.source)) return &entry;
  }
  return nullptr;
}

const ClassCache::Entry& ClassCache::Add(const Entry& entry) {
  Bucket& bucket = BucketFor(entry.source);
  std::shift_right(bucket.begin(), bucket.end(), 1);
  return bucket[0] = entry;
}

}  // namespace criba::detail
