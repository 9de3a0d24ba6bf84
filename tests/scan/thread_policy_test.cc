#include "engine/scan/thread_policy.h"

#include <gtest/gtest.h>

namespace criba::detail {
namespace {

using namespace std::chrono_literals;

constexpr uint64_t kPeriod = 1000;
constexpr auto kStartCost = 8ms;

// Whether it wants threads after one more period.
bool After(ThreadPolicy& policy, uint64_t remaining, ThreadPolicy::Duration staging,
           ThreadPolicy::Duration cutting = {}) {
  policy.AddStageTime(staging);
  policy.AddCut(kPeriod, cutting, remaining);
  return policy.wants_threads();
}

TEST(ThreadPolicy, WantsThreadsOnlyIfTheWorkAheadRepaysThem) {
  for (const uint64_t periods_left : {15, 16}) {
    ThreadPolicy policy(kPeriod, kStartCost);
    EXPECT_FALSE(After(policy, (periods_left + 1) * kPeriod, 5ms)) << "The first period is cold.";
    EXPECT_EQ(After(policy, periods_left * kPeriod, 1ms), periods_left == 16);
  }
}

TEST(ThreadPolicy, DoesNotWaitForASecondPeriodOfSlowWork) {
  ThreadPolicy policy(kPeriod, kStartCost);
  EXPECT_TRUE(After(policy, kPeriod, 100ms));
}

TEST(ThreadPolicy, JudgesAStreamByTheWorkBehindIt) {
  ThreadPolicy policy(kPeriod, kStartCost);
  EXPECT_FALSE(After(policy, ThreadPolicy::kUnknown, 12ms));
  EXPECT_TRUE(After(policy, ThreadPolicy::kUnknown, 12ms));
}

TEST(ThreadPolicy, GivesUpThreadsThatWouldOnlyWaitForCutsAndIsSlowToChange) {
  ThreadPolicy policy(kPeriod, {});
  EXPECT_FALSE(After(policy, ThreadPolicy::kUnknown, 1ms, 12ms));
  EXPECT_TRUE(After(policy, ThreadPolicy::kUnknown, 1ms, 4ms));
  EXPECT_TRUE(After(policy, ThreadPolicy::kUnknown, 1ms, 12ms));
  EXPECT_FALSE(After(policy, ThreadPolicy::kUnknown, 1ms, 20ms));
}

}  // namespace
}  // namespace criba::detail
