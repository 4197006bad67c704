#include <gtest/gtest.h>

#include "tests/comms/eavesdropper.h"
#include "tests/comms/lossy_network.h"

namespace myotis {
namespace {

struct OverheardTeam : RadioTeam {
  explicit OverheardTeam(int count) : RadioTeam(count) { each_packet = std::ref(air); }

  Eavesdropper air;
};

double share_of_time_in_touch(OverheardTeam& team, NodeId id) {
  int ticks = 0;
  for (int i = 0; i < 3000; ++i) {
    team.run(0.1);
    ticks += team.air.in_touch_with_base(id) ? 1 : 0;
  }
  return ticks / 3000.0;
}

TEST(Route, HoldsOverManyFairHops) {
  OverheardTeam team(11);
  team.link_chain(0.7);
  team.run(15);
  EXPECT_GT(share_of_time_in_touch(team, 10), 0.9);
}

TEST(Route, IsNotMadeOfLuckyPacketsOrAOneWayLink) {
  OverheardTeam team(3);
  team.link(0, 1, 0.1);
  team.link_one_way(0, 2, 1);
  EXPECT_LT(share_of_time_in_touch(team, 1), 0.01);
  EXPECT_EQ(share_of_time_in_touch(team, 2), 0);
}

TEST(Route, GoesStaleInSecondsThoughTeammatesKeepTalking) {
  OverheardTeam team(7);
  team.link_all(0.9);
  for (int id = 2; id < 7; ++id) team.link(0, id, 0);
  team.run(10);
  ASSERT_TRUE(team.air.in_touch_with_base(6));
  team.link(0, 1, 0);
  team.run(3.6);
  EXPECT_FALSE(team.air.in_touch_with_base(1));
  team.run(3);
  for (NodeId id = 1; id < 7; ++id) EXPECT_FALSE(team.air.in_touch_with_base(id));
  EXPECT_EQ(share_of_time_in_touch(team, 6), 0);
}

TEST(Route, LastsOnlyThroughNodesThatStayPutAndIsAsGoodAsItsWeakestLink) {
  OverheardTeam team(4);
  team.link_chain(1);
  team.link(0, 1, 0.7);
  team.nodes[1].set_stays_put(true);
  team.run(15);
  EXPECT_TRUE(team.air.in_touch_with_base(3));
  EXPECT_TRUE(team.nodes[2].lasting_route_quality(team.now));
  EXPECT_FALSE(team.nodes[3].lasting_route_quality(team.now));

  team.nodes[2].set_stays_put(true);
  double quality = 0;
  for (int i = 0; i < 200; ++i) {
    team.run(2);
    quality += team.nodes[3].lasting_route_quality(team.now).value_or(0) / 200;
  }
  EXPECT_NEAR(quality, 0.7, 0.05);
}

}  // namespace
}  // namespace myotis
