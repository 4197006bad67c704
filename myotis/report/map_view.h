#pragma once

#include <array>
#include <string>

#include "myotis/report/map_raster.h"

namespace myotis::html {

/// How the world is laid on one drawing.
struct MapView {
  /// The world's axes that run across the drawing and down it.
  std::array<int, 2> axes{};
  /// Negative where the axis runs upward.
  Vec2 px_per_m = Vec2::Ones();
  /// The point in the middle of the drawing.
  Vec3 centre = Vec3::Zero();
  double height_px = 0;

  /// With the longer side of `extent` across.
  static MapView plan_of(const Box& extent);
  /// Lines up under the plan. A flat world's heights are stretched.
  static MapView side_of(const Box& extent, const MapView& plan);

  Vec2 place(const Vec3& point) const;
  std::string draw(const MapRaster& raster) const;
  /// The scale bar and the directions of the axes; in a side view, the heights.
  std::string draw_scales() const;
};

}  // namespace myotis::html
