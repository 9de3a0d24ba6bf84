// Recognising an input's encoding, and turning it into UTF-8 with iconv. What is not valid in the
// encoding becomes U+FFFD.
#pragma once

#include "io/codec.h"
#include "settings/settings.h"

namespace criba::command {

inline constexpr std::string_view kUtf8Mark = "\xef\xbb\xbf";

bool IsKnownEncoding(const std::string& name);

// A byte-order mark decides; then --encoding; then the look of UTF-16. Null for UTF-8.
std::unique_ptr<Codec> ChooseTranscoder(std::string_view head, const DecodeSettings& settings);

}  // namespace criba::command
