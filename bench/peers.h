// criba and the engines that it is compared with, behind one interface.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace criba::bench {

// How many lines of a text match any of the patterns, which work on bytes.
using LineCounter = std::function<size_t(std::string_view text)>;

struct Contender {
  std::string name;
  // Throws std::runtime_error if the engine refuses the patterns.
  LineCounter (*compile)(const std::vector<std::string>& patterns);
};

// criba, and then the peers that are installed.
std::vector<Contender> Contenders();

}  // namespace criba::bench
