#include "myotis/onboard/watchdog.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

using Verdict = Failsafe::Kind;

class WatchdogInFlight : public testing::Test {
 protected:
  WatchdogInFlight() { EXPECT_EQ(after(1), Verdict::kNone); }

  /// Checks at 100 Hz for so long, and gives the last verdict.
  Verdict after(double span_s) {
    Failsafe last;
    for (const Time end = now_ + duration_of(span_s); now_ < end;) {
      now_ += std::chrono::milliseconds(10);
      if (navigation_runs_) signs_.navigation_alive = now_;
      if (fixes_come_) signs_.last_fix = now_;
      last = watchdog_.check(now_, signs_);
    }
    return last.kind;
  }

  Watchdog watchdog_;
  Time now_ = time_at(100);
  VitalSigns signs_{.airborne = true, .speed_mps = 2, .armed = true, .in_control = true};
  bool navigation_runs_ = true;
  bool fixes_come_ = true;
};

TEST_F(WatchdogInFlight, HoldsForALateNavigationStageAndThenGoesOn) {
  navigation_runs_ = false;
  EXPECT_EQ(after(0.6), Verdict::kNone);
  EXPECT_EQ(after(0.2), Verdict::kHold);
  EXPECT_EQ(after(4), Verdict::kHold);
  navigation_runs_ = true;
  EXPECT_EQ(after(0.01), Verdict::kNone);
}

TEST_F(WatchdogInFlight, LandsForGoodIfItStaysAway) {
  navigation_runs_ = false;
  EXPECT_EQ(after(5.1), Verdict::kLand);
  navigation_runs_ = true;
  EXPECT_EQ(after(5), Verdict::kLand);
}

TEST_F(WatchdogInFlight, LeavesASilentLidarToTheMissionButNotForEver) {
  fixes_come_ = false;
  EXPECT_EQ(after(25), Verdict::kNone);
  EXPECT_EQ(after(6), Verdict::kRelease);
}

TEST_F(WatchdogInFlight, DoesNotHoldOnDeadReckoning) {
  fixes_come_ = navigation_runs_ = false;
  EXPECT_EQ(after(1), Verdict::kHold);
  EXPECT_EQ(after(0.6), Verdict::kLand);
}

TEST_F(WatchdogInFlight, HandsOverWithNeitherImuNorLidar) {
  signs_.imu_failed = true;
  EXPECT_EQ(after(10), Verdict::kNone);
  fixes_come_ = false;
  EXPECT_EQ(after(0.25), Verdict::kNone);
  EXPECT_EQ(after(0.01), Verdict::kRelease);
  EXPECT_EQ(after(0.01), Verdict::kDown) << "it cannot follow the rest of the flight";
}

TEST_F(WatchdogInFlight, AwaitsTheFixOfAScanThatWaitedForTheImu) {
  fixes_come_ = false;
  EXPECT_EQ(after(0.24), Verdict::kNone);
  signs_.imu_failed = true;
  EXPECT_EQ(after(0.04), Verdict::kNone);
  fixes_come_ = true;
  EXPECT_EQ(after(1), Verdict::kNone);
}

TEST_F(WatchdogInFlight, LandsWhenAskedToStopUnlessTheImuFails) {
  signs_.stop_wanted = true;
  EXPECT_EQ(after(0.01), Verdict::kLand);
  signs_.imu_failed = true;
  EXPECT_EQ(after(0.5), Verdict::kLand);
  EXPECT_EQ(after(0.01), Verdict::kRelease);
}

TEST_F(WatchdogInFlight, NeverTakesBackWhatThePilotTook) {
  signs_.in_control = false;
  EXPECT_EQ(after(0.01), Verdict::kRelease);
  signs_.in_control = signs_.autopilot_heard = true;
  signs_.speed_mps = 0;
  EXPECT_EQ(after(60), Verdict::kRelease);
  signs_.armed = false;
  EXPECT_EQ(after(0.01), Verdict::kDown);
  signs_.armed = true;
  EXPECT_EQ(after(1), Verdict::kDown);
}

TEST_F(WatchdogInFlight, KnowsThatItIsDownWithoutHearingTheAutopilot) {
  signs_.control_lost = true;
  signs_.speed_mps = NAN;
  EXPECT_EQ(after(10), Verdict::kRelease);
  signs_.speed_mps = 0.01;
  EXPECT_EQ(after(4.5), Verdict::kRelease);
  EXPECT_EQ(after(1), Verdict::kDown);
}

TEST_F(WatchdogInFlight, HandsOverAfterAStallOfItsOwn) {
  now_ += std::chrono::milliseconds(500);
  EXPECT_EQ(after(0.01), Verdict::kNone);
  now_ += std::chrono::milliseconds(1100);
  EXPECT_EQ(after(0.01), Verdict::kRelease);
}

TEST(WatchdogOnTheGround, MindsNothingButAStop) {
  Watchdog watchdog;
  VitalSigns signs{.imu_failed = true};
  EXPECT_EQ(watchdog.check(time_at(1), signs).kind, Verdict::kNone);
  EXPECT_EQ(watchdog.check(time_at(100), signs).kind, Verdict::kNone);
  signs.stop_wanted = true;
  EXPECT_EQ(watchdog.check(time_at(101), signs).kind, Verdict::kRelease);
}

}  // namespace
}  // namespace myotis
