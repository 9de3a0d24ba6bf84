// What a fuzz target defines, and how it reports a fault.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string_view>

// Tries one input, and aborts if it shows a fault.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

namespace criba::fuzz {

inline std::string_view AsText(const uint8_t* data, size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

// Unless `holds`, prints the parts of the complaint and aborts.
template <class... Parts>
void Require(bool holds, const Parts&... complaint) {
  if (holds) return;
  ((std::cerr << "FAULT: ") << ... << complaint) << '\n';
  std::abort();
}

}  // namespace criba::fuzz
