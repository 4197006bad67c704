#include "myotis/links/radio/clock_brake.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

TEST(ClockBrake, HoldsAClockAtItsLimitAndLetsItGoOnFromThere) {
  ClockBrake brake;
  const auto at = [&](double free_s) { return brake.apply([&] { return time_at(free_s); }); };
  EXPECT_EQ(at(-1), time_at(-1));
  brake.allow_until(time_at(2), time_at(-1));
  EXPECT_EQ(at(1.5), time_at(1.5));
  EXPECT_EQ(at(5), time_at(2));
  brake.allow_until(time_at(4), time_at(5));
  EXPECT_EQ(brake.paused(), duration_of(3));
  EXPECT_EQ(at(6), time_at(3));
}

}  // namespace
}  // namespace myotis
