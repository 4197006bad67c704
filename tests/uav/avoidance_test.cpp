#include "myotis/uav/avoidance.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

const std::vector<Vec3> kEastwards{{0, 0, 1}, {12, 0, 1}};

Avoidance meeting(NodeId own, NodeId other, bool other_blocked = false) {
  Avoidance avoidance(own);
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
