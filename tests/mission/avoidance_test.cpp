#include "myotis/mission/avoidance.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

const std::vector<Vec3> kEastwards{{0, 0, 1}, {12, 0, 1}};

Avoidance meeting(NodeId own, NodeId other, bool other_blocked = false) {
  Avoidance avoidance(own, 0.38);
  avoidance.hear({{other,
                   {.id = other,
                    .position = {8, 0, 1},
                    .state = MissionState::kExploring,
                    .airborne = true,
                    .blocked = other_blocked,
                    .path = {{2, 0, 1}, {-4, 0, 1}}}}});
  return avoidance;
}

TEST(Avoidance, OnlyTheLowerRankYields) {
  Avoidance low = meeting(2, 1);
  EXPECT_FALSE(low.traffic({}, kEastwards, {}).lanes.empty());
  EXPECT_EQ(low.yielding_to(), 1);
  const Traffic high = meeting(1, 2).traffic({}, kEastwards, {});
  EXPECT_TRUE(high.lanes.empty());
  EXPECT_LT(clearance_from(high.bodies, {8, 0.7, 1}), 0);
}

TEST(Avoidance, ACorrectionOfATeammatesFrameIsNoMotion) {
  Avoidance avoidance(1, 0.38);
  for (int step = 0; step <= 10; ++step) {
    const Vec3 position(8 - 0.4 * step, step == 10 ? 2 : 0, 1);
    avoidance.hear({{2, {.id = 2, .time = time_at(0.2 * step), .position = position, .airborne = true}}});
  }
  EXPECT_LT((avoidance.flying_at(time_at(3)).at(0) - Vec3(2, 2, 1)).norm(), 0.1);
}

TEST(Avoidance, ATeammateIsWhereTheLidarSeesIt) {
  Avoidance avoidance = meeting(1, 2);
  const Vec3 seen(8, 0.6, 1);
  for (int scan = 0; scan < 15; ++scan) avoidance.see({}, std::array{std::optional(seen)});
  EXPECT_LT((avoidance.flying_at({}).at(0) - seen).norm(), 0.02);
  EXPECT_LT(clearance_from(avoidance.traffic({}, kEastwards, {}).bodies, {8, 1.3, 1}), 0);
  for (int scan = 0; scan < 300; ++scan) avoidance.see({}, std::array{std::optional<Vec3>()});
  EXPECT_NEAR(avoidance.flying_at({}).at(0).y(), 0, 0.02);
}

TEST(Avoidance, AMoverThatWasLostMayHaveTurnedBack) {
  MoverTracker movers;
  for (int step = 0; step <= 10; ++step) {
    const auto x = static_cast<float>(0.1 * step);
    movers.update(time_at(0.1 * step), std::array{Vec3f(x, 0, 0.9F), Vec3f(x, 0.3F, 1.2F)});
  }
  const Vec3 far_behind(-3, 0, 1);
  EXPECT_GT(clearance_from(Avoidance(1, 0.38).traffic(time_at(1), kEastwards, movers).lanes, far_behind), 1);
  EXPECT_LT(clearance_from(Avoidance(1, 0.38).traffic(time_at(3.5), kEastwards, movers).lanes, far_behind), 0);
}

TEST(Avoidance, GivesRoomToABodyBeforeItsMotionIsKnown) {
  MoverTracker movers;
  const auto room_m = [&](double time_s) {
    return clearance_from(Avoidance(1, 0.38).traffic(time_at(time_s), kEastwards, movers).lanes, {0, 0, 1});
  };
  movers.update(time_at(0), std::array{Vec3f(1, 0, 0.7F), Vec3f(1, 0.3F, 1.1F)});
  EXPECT_GT(room_m(0), 1);
  movers.update(time_at(0.3), std::array{Vec3f(0.8F, 0, 0.7F), Vec3f(0.8F, 0.3F, 1.1F)});
  EXPECT_LT(room_m(0.3), 0.3);
  movers.update(time_at(4), {});
  EXPECT_GT(room_m(4), 1);
}

TEST(Avoidance, ACorneredUavOutranksTheOther) {
  Avoidance low = meeting(2, 1);
  low.traffic({}, kEastwards, {});
  low.note_cornered({}, true);
  EXPECT_TRUE(low.blocked());
  EXPECT_TRUE(low.traffic({}, kEastwards, {}).lanes.empty());
  EXPECT_FALSE(meeting(1, 2, true).traffic({}, kEastwards, {}).lanes.empty());
}

TEST(Avoidance, ForgetsAFlyingTeammateThatFallsSilent) {
  Avoidance avoidance = meeting(2, 1);
  EXPECT_TRUE(avoidance.is_crowded({}, {7, 0, 0}, 3));
  EXPECT_FALSE(avoidance.is_crowded(time_at(10), {7, 0, 0}, 3));
  EXPECT_TRUE(avoidance.traffic(time_at(10), kEastwards, {}).bodies.empty());
}

}  // namespace
}  // namespace myotis
