// Stands in for libFuzzer: gives each file on the command line to the fuzz target.
#include <fstream>
#include <iterator>
#include <span>
#include <vector>

#include "tests/fuzz/fuzzer.h"

int main(int argc, char** argv) {
  criba::fuzz::Require(argc > 1, "no file to replay");
  for (const char* path : std::span(argv + 1, argv + argc)) {
    std::cerr << path << '\n';
    std::ifstream file(path, std::ios::binary);
    criba::fuzz::Require(file.is_open(), "cannot read it");
    const std::vector<uint8_t> input(std::istreambuf_iterator<char>(file), {});
    LLVMFuzzerTestOneInput(input.data(), input.size());
  }
}
