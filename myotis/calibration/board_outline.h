#pragma once

#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// Where a LiDAR's rays cross a board's plane, in coordinates whose origin is near the board's centre.
struct PlaneCrossings {
  /// Rays that end on the plane.
  std::vector<Vec2> stopped;
  /// Rays that end behind it.
  std::vector<Vec2> passed;
};

struct BoardOutline {
  Vec2 centre = Vec2::Zero();
  /// Of the board's x axis.
  double angle = 0;
};

/// The ways in which a rectangle of `size_m` holds the rays that stopped and none that passed, up to half a turn: none
/// if the shape is another, two if it is a square. A few strays, such as a stand or a hand, do no harm.
std::vector<BoardOutline> fit_board_outlines(const PlaneCrossings& crossings, const Vec2& size_m);

}  // namespace myotis
