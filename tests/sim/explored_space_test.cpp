#include "myotis/sim/mission/explored_space.h"

#include "tests/sim/test_worlds.h"

namespace myotis {
namespace {

const Box kLongHall(Vec3(0, -1.25, 0), Vec3(100, 1.25, 2.5));

TEST(ExploredSpace, CountsWhatIsWithin15Metres) {
  const World world = world_of_boxes({kLongHall});
  ExploredSpace space(world, {50, 0, 1});
  EXPECT_EQ(space.share(), 0);
  space.look(0, {}, {50, 0, 1});
  EXPECT_NEAR(*space.share(), 0.3, 0.01);
  space.look(1, time_at(7), {5, 0, 1});
  EXPECT_NEAR(*space.share(), 0.5, 0.01);
  ASSERT_EQ(space.curve().size(), 3U);
  EXPECT_EQ(space.curve().back(), Vec2(7, *space.share()));
}

TEST(ExploredSpace, CountsSpaceBehindADoorButNotBehindASlit) {
  const auto share_with_gap = [](double gap_m) {
    const World world = world_of_boxes({test_room(), Box(Vec3(-0.1, -6 + gap_m, 0), Vec3(0.1, 6, 4))});
    ExploredSpace space(world, {-2, 4, 1});
    space.look(0, {}, {-2, 4, 1});
    return *space.share();
  };
  EXPECT_NEAR(share_with_gap(1.2), 0.5, 0.02);
  EXPECT_EQ(share_with_gap(0.8), 1);
}

TEST(ExploredSpace, HasNoShareOfAnOpenWorld) {
  const World world = world_of_boxes({Box(Vec3(-9, -9, -1), Vec3(9, 9, 0)), Box(Vec3(5, 5, 0), Vec3(6, 6, 9))});
  EXPECT_FALSE(ExploredSpace(world, {0, 0, 1}).share());
}

}  // namespace
}  // namespace myotis
