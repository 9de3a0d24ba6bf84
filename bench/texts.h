// Generated inputs, the same on every run.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace criba::bench {

// Whole lines, of about `size` bytes together, in runs from a few kinds of server.
std::string MakeLogs(size_t size);

// 8 MiB of those.
std::string_view Logs();

// Addresses, host names and hashes, as in a threat feed.
std::vector<std::string> MakeIndicators(size_t count);

// Patterns such as `word word [0-9]+ word`.
std::vector<std::string> MakeRules(size_t count);

// `part` over and over, cut to `size` bytes.
std::string Repeated(std::string_view part, size_t size);

}  // namespace criba::bench
