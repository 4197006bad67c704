#include <gtest/gtest.h>

#include "myotis/mission/recovery.h"
#include "tests/mission/staged_situation.h"

namespace myotis {
namespace {

/// A UAV on a route along x.
struct UnderWay : Stage {
  UnderWay() {
    navigation = {.remaining_m = 20, .holding = false, .on_route = true};
    intention.emplace_back(22, 0, 1.25);
  }

  /// The first stall within the span and its time, as `move` moves the UAV.
  std::optional<std::pair<StallCause, double>> first_stall(double span_s, const std::function<void(double)>& move) {
    const Time start = now;
    progress.restart(now, control.state.position);
    while (seconds(now - start) < span_s) {
      wait(0.1);
      move(seconds(now - start));
      if (const auto cause = progress.update(situation())) return std::pair(*cause, seconds(now - start));
    }
    return std::nullopt;
  }
  std::pair<StallCause, double> stall_standing() {
    return first_stall(100, [](double /*time_s*/) {}).value();
  }

  Progress progress;
};

TEST(Progress, ASlowUavIsNotStuck) {
  UnderWay uav;
  EXPECT_FALSE(uav.first_stall(60, [&](double time_s) {
    uav.control.state.position.x() = 2 + 0.2 * time_s;
    uav.navigation.remaining_m = 20 - 0.2 * time_s;
  }));
}

TEST(Progress, NamesTheCauseOfAStandstill) {
  UnderWay uav;
  EXPECT_EQ(uav.stall_standing().first, StallCause::kGeometry);
  EXPECT_NEAR(uav.stall_standing().second, 5, 0.2);
  uav.navigation.lacks_route = true;
  EXPECT_EQ(uav.stall_standing().first, StallCause::kNoRoute);
  uav.world.add(LocalizedScan{.foggy_returns = {Vec3f::Zero()}}, {});
  EXPECT_EQ(uav.stall_standing().first, StallCause::kFog);
}

TEST(Progress, GoalsThatComeAndGoDoNotHideAStandstill) {
  UnderWay uav;
  const auto stall =
      uav.first_stall(20, [&](double /*time_s*/) { uav.navigation.holding = ++uav.navigation.aim % 5 == 0; });
  EXPECT_LT(stall.value().second, 7);
}

TEST(Progress, WaitsForATeammateInItsWayButNotForOneBeyondAWallOrLanded) {
  UnderWay uav;
  const auto stall_with = [&](const Vec3& teammate, bool parked) {
    uav.traffic.bodies = {{.from = teammate, .to = teammate, .margin_m = 0.87, .parked = parked}};
    return uav.stall_standing();
  };
  EXPECT_EQ(stall_with({3, 3, 1.25}, false).first, StallCause::kGeometry);
  EXPECT_EQ(stall_with({4, 0, 1.25}, true).first, StallCause::kGeometry);
  const auto [cause, after_s] = stall_with({4, 0, 1.25}, false);
  EXPECT_EQ(cause, StallCause::kTraffic);
  EXPECT_GT(after_s, 60);
}

TEST(Progress, ToAndFroIsAStallUnlessItReachesGoals) {
  for (const bool arrives : {false, true}) {
    UnderWay uav;
    const auto stall = uav.first_stall(90, [&](double time_s) {
      const double leg = time_s / 4;
      uav.control.state.position.x() = 2 + 12 * std::abs(std::remainder(leg, 2));
      uav.navigation.aim = static_cast<int>(leg);
      uav.navigation.remaining_m = (arrives ? 12 : 30) - 12 * (leg - std::floor(leg));
    });
    EXPECT_EQ(stall.has_value(), !arrives);
    EXPECT_TRUE(arrives || stall.value().first == StallCause::kCircling);
  }
}

TEST(Recovery, TriesEachRemedyOnceInAPlaceAndThenGivesUp) {
  UnderWay uav;
  Recovery recovery;
  const auto answers = [&](StallCause cause, Mode mode) {
    std::vector<Remedy> remedies(4);
    for (Remedy& remedy : remedies) remedy = recovery.answer(cause, mode, uav.situation());
    return remedies;
  };
  using enum Remedy;
  EXPECT_EQ(answers(StallCause::kGeometry, Mode::kExplore), (std::vector{kDetour, kClosePassage, kGiveUp, kGiveUp}));
  EXPECT_EQ(answers(StallCause::kFog, Mode::kReturn), (std::vector{kDetour, kCrossFog, kGiveUp, kGiveUp}));
  uav.put_at({10, 0, 1.25});
  EXPECT_EQ(answers(StallCause::kCircling, Mode::kExplore).front(), kGiveUp);
  EXPECT_EQ(answers(StallCause::kGeometry, Mode::kReturn).front(), kDetour);
  uav.navigation.remaining_m = 2;
  EXPECT_EQ(answers(StallCause::kGeometry, Mode::kExplore).front(), kGiveUp) << "the goal is at hand";
}

}  // namespace
}  // namespace myotis
