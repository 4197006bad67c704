#include <gtest/gtest.h>

#include <limits>

#include "myotis/mapping/free_cubes.h"
#include "myotis/mapping/mover_tracker.h"
#include "tests/mapping/hollow_world.h"

namespace myotis {
namespace {

const HollowWorld kHall{{box(0, -3, 0, 12, 3, 3)}};

TEST(DenseMap, HasThreeStates) {
  MappedWorld mapped(kHall);
  mapped.sense({3, 0, 1.5});
  EXPECT_EQ(mapped.dense.at({4, 1, 1}), Occupancy::kFree);
  EXPECT_EQ(mapped.dense.at({3, 0, 0.05}), Occupancy::kOccupied);
  EXPECT_EQ(mapped.dense.at({3, 0, -1}), Occupancy::kUnknown);
  const std::optional<RayStop> stop = mapped.dense.cast({3, 0, 1.5}, Vec3::UnitY(), 10);
  ASSERT_TRUE(stop);
  EXPECT_EQ(stop->met, Occupancy::kOccupied);
  EXPECT_NEAR(stop->distance_m, 3.07, 0.3);
}

TEST(ObstacleField, AMarginMovesTheUnknownNearerAndNoSurface) {
  DenseMap map({.free_range_m = 0});
  map.reveal(Vec3::Zero(), 2);
  const ObstacleField field(map);
  const ObstacleField wary(field.map(), std::nullopt, 0.15);
  EXPECT_NEAR(field.clearance({1, 0.1, 0.1}, 3) - wary.clearance({1, 0.1, 0.1}, 3), 0.15, 0.03);
  map.insert(Vec3::Zero(), std::vector<Vec3f>{{0.5F, 0.1F, 0.1F}});
  EXPECT_NEAR(wary.clearance({1, 0.1, 0.1}, 3), 0.5, 0.01);
}

TEST(DenseMap, IgnoresReturnsThatAreNotFinite) {
  DenseMap map({});
  map.insert(Vec3::Zero(), std::vector<Vec3f>{Vec3f::Constant(std::numeric_limits<float>::quiet_NaN()),
                                              Vec3f::Constant(std::numeric_limits<float>::infinity())});
  EXPECT_TRUE(map.block_indices().empty());
}

TEST(DenseMap, KeepsAThinRodAndForgetsWhatHasGone) {
  MappedWorld mapped({kHall.rooms, {box(5, -3, 1.5, 5.03, 3, 1.53), box(3, 1.5, 0, 4, 2.5, 1.5)}});
  mapped.sense({3, 0, 1.2}, 5);
  const auto cells_of_the_crate = [&] {
    std::vector<Vec3f> surface;
    for (const BlockIndex& index : mapped.dense.block_indices()) mapped.dense.append_surface(index, surface);
    const Box crate = box(2.8, 1.3, 0.3, 4.2, 2.7, 1.7);
    return std::ranges::count_if(surface, [&](const Vec3f& point) { return crate.contains(point.cast<double>()); });
  };
  const auto at_first = cells_of_the_crate();
  ASSERT_GT(at_first, 30);
  mapped.world.solids.pop_back();
  for (int scan = 0; scan < 160; ++scan) mapped.sense(Vec3(3, 0, 1.3) + mapped.random.normal3(0.3), 1);
  // Rays seldom sample a cell whose returns lie in its very corner, so a few linger.
  EXPECT_LT(cells_of_the_crate(), at_first / 10);
  for (const double y : {-1.0, -0.5, 0.0, 0.5, 1.0}) EXPECT_NEAR(mapped.field.clearance({4.5, y, 1.56}, 1), 0.53, 0.08);
}

TEST(DenseMap, RefinementMeasuresADoorToCentimetres) {
  MappedWorld mapped(corridor_with_door(1.1));
  const Vec3 doorway(10.13, 0.07, 1.05);
  mapped.dense.refine(doorway, 1);
  for (const double x : {8.0, 9.0, 10.1, 11.0, 12.0}) mapped.sense({x, 0.07, 1.05}, 4);
  EXPECT_NEAR(mapped.field.clearance(doorway, 1), 0.55, 0.04);
  std::vector<Vec3f> points;
  const auto jamb = BlockIndex::containing(Vec3(10.1, 0.7, 1), 1 / mapped.dense.block_m());
  mapped.dense.append_surface(jamb, points);
  int cells = 0;
  mapped.dense.block(jamb)->occupied.for_each([&](int) { ++cells; });
  EXPECT_GT(std::ssize(points), 4 * cells);
}

TEST(ObstacleField, AgreesWithLookingAtEveryCell) {
  MappedWorld mapped({kHall.rooms, {box(5, -1, 0, 6, 0, 3)}});
  mapped.sense({3, 0, 1.5}, 1);
  (void)mapped.field.clearance({3, 0, 1.5}, 3);
  for (int idle = 0; idle < 20; ++idle) mapped.dense.reveal({3, 0, 1.5}, 0.1);
  mapped.sense({4, 1, 1}, 1);
  const DenseMap& map = mapped.dense;
  std::vector<Vec3f> obstacles;
  for (const BlockIndex& index : map.block_indices()) {
    map.append_surface(index, obstacles);
    map.block(index)->free.for_each([&](int slot) {
      for (int side = 0; side < 6; ++side) {
        const Vec3 centre = map.centre_of(cell_of(index, slot));
        const Vec3 step = CellIndex::towards(side).corner() * map.cell_m();
        if (map.at(centre + step) == Occupancy::kUnknown) obstacles.emplace_back((centre + step / 2).cast<float>());
      }
    });
  }
  for (int trial = 0; trial < 200; ++trial) {
    const Vec3 point(mapped.random.uniform(0, 8), mapped.random.uniform(-3, 3), mapped.random.uniform(0, 3));
    double least_m = map.at(point) == Occupancy::kUnknown ? 0 : 3;
    for (const Vec3f& obstacle : obstacles) least_m = std::min(least_m, (obstacle.cast<double>() - point).norm());
    ASSERT_NEAR(mapped.field.clearance(point, 3), least_m, 1e-4);
  }
}

TEST(ObstacleField, TreatsTheBoundsAsWalls) {
  MappedWorld mapped(kHall);
  mapped.sense({3, 0, 1.5}, 4);
  const ObstacleField bounded(mapped.dense, Box(Vec3(0, -3, 0), Vec3(3.5, 3, 3)));
  EXPECT_NEAR(bounded.clearance({3, 0, 1.5}, 3), 0.5, 1e-9);
  EXPECT_EQ(bounded.clearance({4, 0, 1.5}, 3), 0);
}

TEST(FreeCubes, HoldExactlyTheCells) {
  Random random(3);
  CellSet cells;
  for (int slot = 0; slot < kBlockCells; ++slot) {
    if (slot < 256 || random.chance(0.9)) cells.add(slot);
  }
  CellSet rebuilt;
  const std::vector<CellCube> cubes = as_cubes(cells);
  for (const CellCube& cube : cubes) {
    for (int i = 0; i < cube.side * cube.side * cube.side; ++i) {
      rebuilt.add(cube.slot + slot_of({i % cube.side, i / cube.side % cube.side, i / cube.side / cube.side}));
    }
  }
  EXPECT_EQ(rebuilt.layers, cells.layers);
  EXPECT_EQ(std::ranges::count(cubes, 4, &CellCube::side), 4);
}

std::vector<Mover> movers_seen(double speed_mps) {
  MappedWorld mapped(kHall);
  const Vec3 eye(2, 0, 1.5);
  mapped.sense(eye, 12);
  MoverTracker tracker;
  for (int scan = 0; scan < 20; ++scan) {
    const double x = 7 - speed_mps * scan / 10;
    mapped.world.solids = {box(x, -0.3, 0, x + 1, 0.3, 1.5)};
    tracker.update(time_at(scan / 10.0), mapped.dense.insert(eye, mapped.world.scan(eye, mapped.random, 16000)));
  }
  EXPECT_FALSE(tracker.surprises().empty());
  return tracker.movers(time_at(2));
}

TEST(MoverTracker, FollowsAnOncomingRobot) {
  const std::vector<Mover> movers = movers_seen(0.8);
  ASSERT_EQ(movers.size(), 1);
  EXPECT_LT((movers[0].velocity - Vec3(-0.8, 0, 0)).norm(), 0.25);
  EXPECT_LT(movers[0].extent.exteriorDistance(Vec3(5.45, 0, 1.2)), 0.25);
}

TEST(MoverTracker, GivesNoMotionToWhatStandsStill) {
  EXPECT_EQ(std::ranges::count_if(movers_seen(0), [](const Mover& mover) { return !mover.velocity.isZero(); }), 0);
}

TEST(MoverTracker, IsNotSurprisedByTimbersOnTheWalls) {
  HollowWorld tunnel{{box(0, -2.5, 0, 30, 2.5, 3.5)}};
  for (int rib = 1; rib < 24; ++rib) tunnel.solids.push_back(box(1.25 * rib, -2.5, 3.2, 1.25 * rib + 0.2, 2.5, 3.5));
  MappedWorld mapped(tunnel);
  std::size_t intruders = 0;
  for (int scan = 0; scan < 40; ++scan) {
    const Vec3 eye(2 + 0.3 * scan, 0, 1.5);
    intruders += mapped.dense.insert(eye, tunnel.scan(eye, mapped.random)).size();
  }
  EXPECT_LT(intruders, 5);
}

}  // namespace
}  // namespace myotis
