// The world model of a UAV whose odometry drifts, with staged solutions for its anchors.
#include <gtest/gtest.h>

#include "myotis/mapping/cost_field.h"
#include "tests/mission/staged_situation.h"

namespace myotis {
namespace {

const HollowWorld kRing{
    {box(0, 0, 0, 36, 3, 3), box(33, 0, 0, 36, 28, 3), box(0, 25, 0, 36, 28, 3), box(0, 0, 0, 3, 28, 3)}};
const Vec3 kStart(1.5, 1.5, 1.5);
const Vec3 kSecondCorner(34.5, 1.5, 1.5);
const Vec3 kFarCorner(34.5, 26.5, 1.5);

bool is_on_a_wall(const Vec3& point) {
  constexpr double kToleranceM = 0.4;
  int inside = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const Vec3 probe = point + kToleranceM * (2 * Vec3(corner & 1, corner >> 1 & 1, corner >> 2) - Vec3::Ones());
    inside += static_cast<int>(std::ranges::any_of(kRing.rooms, [&](const Box& room) { return room.contains(probe); }));
  }
  return inside > 0 && inside < 8;
}

/// It has flown round the ring and 5 m on, and is 1.5 m and 2° out, which it does not know.
struct RoundTheRing : Stage {
  RoundTheRing() : Stage(kRing, standing_at({1.5, 1.5, 0.05})) {
    fly(kSecondCorner, 0);
    fly(kFarCorner, 0.03);
    fly({1.5, 26.5, 1.5}, 0.03);
    fly(kStart, 0);
    fly({6.5, 1.5, 1.5}, 0);
  }

  /// The odometry overrates each metre by `excess`, and turns with that.
  void fly(const Vec3& end, double excess) {
    const Vec3 step = (end - truly_at).normalized();
    while ((end - truly_at).norm() > 0.5) {
      if (steps++ % 10 == 0) {
        solved.push_back({now, T_odom_world * level_pose(truly_at, 0), level_pose(truly_at, 0)});
        world.follow(unsolved());
      }
      truly_at += step;
      T_odom_world = T_odom_world * level_pose(truly_at + excess * step, radians(excess)) * level_pose(-truly_at, 0);
      put_at(T_odom_world * truly_at);
      LocalizedScan seen{.time = now, .origin = control.state.position, .points = hollow.scan(truly_at, random)};
      for (Vec3f& point : seen.points) point = T_odom_world.cast<float>() * point;
      world.add(seen, {});
      world.update_around(control.state.position);
    }
  }

  Anchors unsolved() const {
    Anchors anchors = solved;
    for (Anchor& anchor : anchors) anchor.T_world_anchor = anchor.T_odom_anchor;
    return anchors;
  }

  /// Of the occupied cells within 12 m.
  double share_off_the_walls() const {
    double all = 0;
    double off = 0;
    for (const BlockIndex& index : world.dense.block_indices()) {
      world.dense.block(index)->occupied.for_each([&](int slot) {
        const Vec3 centre = T_odom_world.inverse() * world.dense.centre_of(cell_of(index, slot));
        if ((centre - truly_at).norm() > 12) return;
        ++all;
        if (!is_on_a_wall(centre)) ++off;
      });
    }
    return off / all;
  }

  std::optional<double> cost_to(const Vec3& true_place) const {
    return situation().costs_from_here().cost_to(T_odom_world * true_place);
  }

  Vec3 truly_at = kStart;
  Pose T_odom_world = Pose::Identity();
  Anchors solved;
  int steps = 0;
};

double share_off_the_walls(const MapRecord& record) {
  const auto on = std::ranges::count_if(record.occupied_centres,
                                        [](const Vec3f& centre) { return is_on_a_wall(centre.cast<double>()); });
  return 1 - static_cast<double>(on) / static_cast<double>(record.occupied_centres.size());
}

TEST(LoopClosure, MendsTheMapsAndCanBeTakenBack) {
  RoundTheRing uav;
  EXPECT_GT(uav.share_off_the_walls(), 0.05);
  EXPECT_GT(share_off_the_walls(uav.world.record()), 0.05);

  uav.world.follow(uav.solved);
  EXPECT_LT(uav.share_off_the_walls(), 0.005);
  const MapRecord record = uav.world.record();
  // What is left is the drift within one submap, up to 0.3 m on the far side.
  EXPECT_LT(share_off_the_walls(record), 0.01);
  for (const Eigen::Vector4f& sphere : record.spheres) {
    const Vec3 centre = sphere.head<3>().cast<double>();
    EXPECT_TRUE(std::ranges::any_of(kRing.rooms, [&](const Box& room) { return room.contains(centre); }));
  }
  EXPECT_LT((uav.world.visits.way_home().back() - uav.T_odom_world * kStart).norm(), 0.5);
  // Each way round, and so across the closure.
  constexpr double kCostPerM = 2.5;
  EXPECT_LT(uav.cost_to(kSecondCorner).value(), kCostPerM * 28);
  EXPECT_LT(uav.cost_to({1.5, 26.5, 1.5}).value(), kCostPerM * 30);

  uav.fly({20.5, 1.5, 1.5}, 0);
  uav.world.follow(uav.solved);
  EXPECT_LT(uav.cost_to(kFarCorner).value(), kCostPerM * 39);
  uav.world.follow(uav.unsolved());
  uav.fly({25.5, 1.5, 1.5}, 0);
  EXPECT_TRUE(uav.situation().costs_from_here().cost_to(uav.world.visits.way_home().back()));
  EXPECT_TRUE(uav.situation().costs_from_here().cost_to(kFarCorner));
}

TEST(LoopClosure, BoundsFollowTheWorldButNeverCloseTheWayHome) {
  UavConfig config = standing_at(kPad);
  config.bounds = Box(Vec3(0, -1.5, -1), Vec3(16, 1.5, 4));
  Stage stage(kCorridor, config);
  stage.fly_to({14, 0, 1.25});
  stage.world.follow({{.T_world_anchor = level_pose({-1, 2, 0}, 0)}});
  EXPECT_TRUE(stage.world.field.within_bounds({16.5, 0, 1.5}));
  EXPECT_FALSE(stage.world.field.within_bounds({17.5, 0, 1.5}));
  EXPECT_FALSE(stage.world.field.within_bounds({10, 1, 1.5}));
  for (int update = 0; update < 3; ++update) stage.world.update_around(stage.control.state.position);
  EXPECT_TRUE(stage.situation().costs_from_here().cost_to(stage.home.target));
}

}  // namespace
}  // namespace myotis
