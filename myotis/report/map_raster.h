#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "myotis/report/run_record.h"

namespace myotis::html {

/// The UAVs' maps together, flattened along one axis of the world.
struct MapRaster {
  /// Open space has shades from kLowest up, by height.
  enum Shade : std::uint8_t { kUnknown, kGlimpsed, kWall, kLowest };
  static constexpr int kHeightShades = 20;

  /// The world's axes along which columns and rows count up.
  std::array<int, 2> axes{};
  /// The world's coordinates, on those axes, of the first pixel's corner.
  Vec2 origin_m = Vec2::Zero();
  Vec2 pixel_m = Vec2::Ones();
  int columns = 0;
  int rows = 0;
  /// Row by row.
  std::vector<std::uint8_t> shades;
};

/// From above: where floors lie one over another, the highest. Ceilings are left out. Pixels are whole numbers of
/// cells and at least `least_pixel_m` in size; the shades span `shaded_heights_m(extent)`.
MapRaster plan_raster(const RunRecord& run, const Box& extent, double least_pixel_m);

/// The outline of all open space, seen from the side with `axis` (0 or 1) across the picture.
MapRaster side_raster(const RunRecord& run, const Box& extent, int axis, const Vec2& least_pixel_m);

/// The lowest and the highest. They lie some way apart even in a flat world, which so gets one calm colour.
std::array<double, 2> shaded_heights_m(const Box& extent);

/// SVG paths, in units of pixels.
std::string raster_paths(const MapRaster& raster);

/// For a `share` (0..1) of the way from the lowest place to the highest.
std::string colour_of_height(double share);

}  // namespace myotis::html
