#include "myotis/mission/supervisor.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

struct Supervised : Supervisor {
  explicit Supervised(bool has_gate = false) : Supervisor(has_gate) { note(Mode::kClimb, Outcome::kSucceeded); }
  Mode mode(const Alarms& alarms = {}, double time_s = 0) { return decide(time_at(time_s), alarms).mode; }
  Mode after(Outcome outcome) {
    note(mode(), outcome);
    return mode();
  }
};

TEST(Supervisor, LeadsFromTheGateThroughTheSearchToALanding) {
  Supervised uav(true);
  EXPECT_EQ(uav.mode(), Mode::kPassGate);
  for (const Mode next : {Mode::kExplore, Mode::kReturn, Mode::kFindSpot, Mode::kDescend}) {
    EXPECT_EQ(uav.after(Outcome::kSucceeded), next);
  }
}

TEST(Supervisor, StopsLandsOrRecallsItWhateverItIsDoing) {
  for (const Alarms& alarms : {Alarms{}, Alarms{.battery_for_home = true}, Alarms{.sensor_failed = true}}) {
    for (int stages = 0; stages < 4; ++stages) {
      for (const auto& [order, mode] : {std::pair(Order::kStop, Mode::kStop), {Order::kLand, Mode::kFindSpot}}) {
        Supervised uav(true);
        for (int stage = 0; stage < stages && uav.mode(alarms) != Mode::kFindSpot; ++stage)
          uav.after(Outcome::kSucceeded);
        EXPECT_EQ(uav.objection_to(Order::kReturn), std::nullopt);
        EXPECT_EQ(uav.objection_to(order), std::nullopt);
        uav.obey(order);
        EXPECT_EQ(uav.mode(alarms), mode);
      }
    }
  }
}

TEST(Supervisor, CarriesNewsUnlessOrderedOtherwiseOrThatHasProvedVain) {
  const Alarms untold{.survivor_untold = true};
  Supervised uav;
  EXPECT_EQ(uav.mode(untold), Mode::kCarryNews);
  uav.obey(Order::kGoTo);
  EXPECT_EQ(uav.mode(untold), Mode::kGoTo);
  uav.obey(Order::kNone);
  uav.note(uav.mode(untold), Outcome::kSucceeded);
  EXPECT_EQ(uav.mode(untold), Mode::kExplore);
}

TEST(Supervisor, AnOrderDuringTheTakeOffWaitsOnlyForTheClimb) {
  Supervisor uav(false);
  uav.obey(Order::kReturn);
  EXPECT_EQ(uav.decide({}, {}).mode, Mode::kClimb);
  uav.note(Mode::kClimb, Outcome::kSucceeded);
  EXPECT_EQ(uav.decide({}, {}).mode, Mode::kReturn);
}

TEST(Supervisor, AStopDuringTheDescentMakesItGoAround) {
  Supervised uav;
  uav.obey(Order::kLand);
  ASSERT_EQ(uav.after(Outcome::kSucceeded), Mode::kDescend);
  uav.obey(Order::kStop);
  EXPECT_EQ(uav.mode(), Mode::kClimb);
  EXPECT_EQ(uav.after(Outcome::kSucceeded), Mode::kStop);
}

TEST(Supervisor, OnlyABatteryAboutToGiveOutOverrulesAStopAndSaysSo) {
  Supervised uav;
  uav.obey(Order::kStop);
  EXPECT_EQ(uav.mode({.battery_for_home = true, .sensor_failed = true, .in_fog = true}), Mode::kStop);
  EXPECT_EQ(uav.decide({}, {.battery_low = true}), (Directive{Mode::kFindSpot, "the battery will not last"}));
  EXPECT_EQ(uav.objection_to(Order::kStop), "the battery will not last");
  EXPECT_EQ(uav.objection_to(Order::kLand), std::nullopt);
  EXPECT_EQ(uav.mode({.battery_flat = true}), Mode::kDescend);
}

TEST(Supervisor, AReturnForTheBatteryCanBeHaltedButNotUndone) {
  Supervised uav;
  ASSERT_EQ(uav.mode({.battery_for_home = true}), Mode::kReturn);
  EXPECT_TRUE(uav.objection_to(Order::kGoTo));
  EXPECT_TRUE(uav.objection_to(Order::kNone));
  uav.obey(Order::kStop);
  EXPECT_FALSE(uav.objection_to(Order::kNone));
  uav.obey(Order::kNone);
  EXPECT_EQ(uav.mode(), Mode::kReturn);
  EXPECT_FALSE(uav.would_search_again());
}

TEST(Supervisor, WaitingAtAPositionYieldsToTheBattery) {
  Supervised uav;
  uav.obey(Order::kGoTo);
  EXPECT_EQ(uav.after(Outcome::kFailed), Mode::kStop);
  EXPECT_EQ(uav.mode({.battery_for_home = true}), Mode::kReturn);
}

TEST(Supervisor, PausesWithoutAPoseAndLandsIfThatLasts) {
  Supervised uav;
  EXPECT_EQ(uav.mode({.no_pose = true}), Mode::kPause);
  EXPECT_EQ(uav.mode(), Mode::kExplore);
  EXPECT_EQ(uav.mode({.no_pose = true, .pose_lost_for_good = true}), Mode::kDescend);
  EXPECT_EQ(uav.mode(), Mode::kDescend);
}

TEST(Supervisor, AFailedLidarLeavesOnlySecondsToFindASpot) {
  Supervised uav;
  EXPECT_EQ(uav.mode({.lidar_failed = true, .no_pose = true}, 10), Mode::kFindSpot);
  EXPECT_EQ(uav.mode({}, 14), Mode::kFindSpot);
  EXPECT_EQ(uav.mode({}, 15), Mode::kDescend);
}

TEST(Supervisor, LeavesFogAndGoesOnOrLandsInIt) {
  Supervised uav;
  EXPECT_EQ(uav.mode({.in_fog = true}), Mode::kLeaveFog);
  EXPECT_EQ(uav.after(Outcome::kSucceeded), Mode::kExplore);
  uav.cross_fog();
  EXPECT_EQ(uav.after(Outcome::kFailed), Mode::kDescend);
}

}  // namespace
}  // namespace myotis
