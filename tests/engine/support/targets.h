// Running a test on every SIMD target that the processor supports.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <string>

#include "kernels/kernels.h"

namespace criba::testing {

class OnEachTarget : public ::testing::TestWithParam<kernels::Target> {
 protected:
  void SetUp() override { kernels::active_kernels = GetParam().kernels; }
  void TearDown() override { kernels::active_kernels = nullptr; }

  // Each target gets other random cases. CRIBA_TEST_SEED gives all of them new ones.
  static uint64_t Seed(uint64_t round) {
    const char* chosen = std::getenv("CRIBA_TEST_SEED");
    uint64_t seed = chosen == nullptr ? 0 : std::stoull(chosen);
    for (const char c : GetParam().name) seed = seed * 131 + static_cast<uint8_t>(c);
    return seed * 1'000'003 + round;
  }
};

inline std::string TargetName(const ::testing::TestParamInfo<kernels::Target>& info) {
  return std::string(info.param.name);
}

}  // namespace criba::testing

// NOLINTBEGIN(bugprone-macro-parentheses)
#define CRIBA_ON_EACH_TARGET(Suite)                                                     \
  using Suite = ::criba::testing::OnEachTarget;                                         \
  INSTANTIATE_TEST_SUITE_P(, Suite, ::testing::ValuesIn(::criba::kernels::Supported()), \
                           ::criba::testing::TargetName)
// NOLINTEND(bugprone-macro-parentheses)
