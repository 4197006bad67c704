#include "myotis/mapping/anchoring.h"

#include <gtest/gtest.h>

#include "myotis/mapping/submap_mover.h"
#include "tests/mapping/hollow_world.h"

namespace myotis {
namespace {

/// One every 100 m along x, each with the given T_world_odom.
Anchors anchors_with(const std::vector<Pose>& corrections) {
  Anchors anchors;
  for (const Pose& T_world_odom : corrections) {
    const auto index = static_cast<double>(anchors.size());
    const Pose T_odom_anchor = level_pose({100 * index, 0, 0}, 1);
    anchors.push_back({time_at(index), T_odom_anchor, T_world_odom * T_odom_anchor});
  }
  return anchors;
}

Pose aside(double y_m) { return level_pose({0, y_m, 0}, 0); }

TEST(Anchoring, ATurnOfTheWholeMovesOnlyWhatWasGivenInTheWorldFrame) {
  const Pose turn = level_pose({1, 2, 0}, radians(4));
  Anchoring anchoring;
  const AnchorMoves moves = anchoring.update(anchors_with({turn, turn, turn}));
  EXPECT_TRUE(moves.anchors.empty());
  Anchored gate{{50, 0, 1}, kWorldAnchor};
  moves.apply(gate);
  EXPECT_LT((anchoring.T_world_odom() * gate.position - Vec3(50, 0, 1)).norm(), 1e-9);
}

TEST(Anchoring, SmallChangesAddUpToAMoveAndAreNeverLostToTheWorldFrame) {
  Anchoring anchoring;
  Anchored pad{{0, 0, 0}, 0};
  int moves_made = 0;
  for (int step = 1; step <= 100; ++step) {
    const AnchorMoves moves = anchoring.update(anchors_with({aside(0.5), aside(0.5 + 0.02 * step)}));
    EXPECT_EQ(moves.of(1), nullptr);
    moves_made += static_cast<int>(moves.anchors.size());
    moves.apply(pad);
    EXPECT_NEAR(pad.position.y(), -0.02 * step, 0.31);
    EXPECT_LT((anchoring.in_world(pad) - Vec3(0, 0.5, 0)).norm(), 1e-9);
    EXPECT_LT(anchoring.in_anchor_frame(pad).value().norm(), 1e-9);
  }
  EXPECT_LT(moves_made, 15);
  EXPECT_NEAR(anchoring.T_world_odom_at(time_at(0.9)).translation().y(), 0.5, 1e-9);
  EXPECT_NEAR(anchoring.T_world_odom_at(time_at(1)).translation().y(), 2.5, 1e-9);
}

struct MovableWorld : MappedWorld {
  explicit MovableWorld(HollowWorld hollow) : MappedWorld(std::move(hollow)) {}

  void follow(const std::vector<Pose>& corrections, const Vec3& position) {
    mover.defer(anchoring.update(anchors_with(corrections)));
    dense.set_anchor(anchoring.newest());
    mover.settle(position, 25);
  }

  Anchoring anchoring;
  SubmapMover mover{dense, facets};
};

TEST(SubmapMover, LeavesAloneWhatHasMovedAwayAndBackWhileTheUavWasElsewhere) {
  MovableWorld mapped(corridor_with_door(1.2));
  mapped.sense({5, 0, 1.5});
  const std::uint32_t revision = mapped.dense.revision();
  mapped.follow({aside(0), level_pose({1, 3, 0}, 0.05)}, {100, 0, 0});
  // Back on its own way, and solved to a decimetre.
  mapped.follow({aside(0), level_pose({1, 3, 0}, 0.05), aside(0.1)}, {5, 0, 1.5});
  EXPECT_EQ(mapped.dense.revision(), revision);
}

TEST(SubmapMover, TakesSurfacesFreeSpaceAndSightingsAlong) {
  MovableWorld mapped(corridor_with_door(1.2));
  const Vec3 eye(5, 0, 1.5);
  mapped.sense(eye, 12);
  mapped.facets.update(eye);
  for (const Camera& camera : mapped.rig.colour_cameras) mapped.facets.observe(camera, level_pose(eye, 0));
  const double coverage = mapped.facets.coverage();
  const ObstacleField& field = mapped.field;
  std::vector<std::pair<Vec3, double>> clearances;
  for (int i = 0; i < 200; ++i) {
    const Vec3 place(mapped.random.uniform(2, 8), mapped.random.uniform(-1.2, 1.2), mapped.random.uniform(0.4, 2.6));
    clearances.emplace_back(place, field.clearance(place, 3));
  }

  const Pose move = level_pose({0.37, 2.13, 0.31}, radians(3));
  mapped.follow({aside(0), move.inverse()}, eye);
  for (const auto& [place, clearance_m] : clearances) EXPECT_NEAR(field.clearance(move * place, 3), clearance_m, 0.12);
  EXPECT_EQ(mapped.dense.at({5, -1.43, 1.5}), Occupancy::kUnknown) << "where the wall was";
  EXPECT_EQ(mapped.dense.anchor_at(move * eye), 0);
  EXPECT_GT(coverage, 0.3);
  EXPECT_NEAR(mapped.facets.coverage(), coverage, 0.1);
}

TEST(SubmapMover, WhatWasSeenLaterStaysAndPrevails) {
  MovableWorld mapped({{box(0, -1.5, 0, 10, 1.5, 3)}});
  const Vec3 eye(5, 0, 1.5);
  mapped.sense(eye, 6);
  mapped.follow({aside(0), aside(0)}, eye);
  mapped.sense(eye, 6);
  const double clearance_m = mapped.field.clearance(eye, 3);
  // A false closure, which would put the old wall through the UAV.
  mapped.follow({aside(0), aside(1.5)}, eye);
  EXPECT_NEAR(mapped.field.clearance(eye, 3), clearance_m, 0.1);
}

}  // namespace
}  // namespace myotis
