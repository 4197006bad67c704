#include "myotis/report/map_raster.h"

#include <fmt/format.h>

#include <algorithm>

namespace myotis::html {
namespace {

constexpr int kShadeCount = int{MapRaster::kLowest} + MapRaster::kHeightShades;

/// Free space above one pixel.
struct OpenSpan {
  int pixel;
  float bottom_m;
  float top_m;
};

MapRaster blank_raster(const RunRecord& run, const Box& extent, std::array<int, 2> axes, const Vec2& least_pixel_m) {
  double cell_m = 0;
  for (const RunRecord::Flight& flight : run.flights) cell_m = std::max(cell_m, flight.onboard.cell_m);
  if (cell_m == 0) return {.axes = axes};

  MapRaster raster{.axes = axes};
  std::array<int, 2> size{};
  for (int i = 0; i < 2; ++i) {
    raster.pixel_m[i] = cell_m * std::ceil(least_pixel_m[i] / cell_m);
    raster.origin_m[i] = raster.pixel_m[i] * std::floor(extent.min()[axes[i]] / raster.pixel_m[i]);
    size[i] = static_cast<int>((extent.max()[axes[i]] - raster.origin_m[i]) / raster.pixel_m[i]) + 1;
  }
  raster.columns = size[0];
  raster.rows = size[1];
  raster.shades.resize(size[0] * size[1], MapRaster::kUnknown);
  return raster;
}

/// In pixels from the raster's corner.
Vec2 raster_place(const MapRaster& raster, const Vec3f& point) {
  return (Vec2(point[raster.axes[0]], point[raster.axes[1]]) - raster.origin_m).cwiseQuotient(raster.pixel_m);
}

/// Calls `visit(pixel)` for the pixels whose probes, just off their centres, the cube covers.
void for_pixels_of(const MapRaster& raster, const FreeCube& cube, double cell_m, const auto& visit) {
  // On a centre, a probe would lie between two cells whenever a pixel holds an even number of them.
  constexpr double kProbe = 0.499;
  const Vec3f half = Vec3f::Constant(static_cast<float>(cube.cells * cell_m / 2));
  const Eigen::Array2i first = (raster_place(raster, cube.centre - half).array() - kProbe).ceil().cast<int>().max(0);
  const Eigen::Array2i end = (raster_place(raster, cube.centre + half).array() - kProbe).ceil().cast<int>();
  for (int row = first.y(); row < std::min(end.y(), raster.rows); ++row) {
    for (int column = first.x(); column < std::min(end.x(), raster.columns); ++column) {
      visit(row * raster.columns + column);
    }
  }
}

std::uint8_t shade_of_height(double height_m, const Box& extent) {
  const auto [low_m, high_m] = shaded_heights_m(extent);
  const int step = static_cast<int>((height_m - low_m) / (high_m - low_m) * MapRaster::kHeightShades);
  return MapRaster::kLowest + std::clamp(step, 0, MapRaster::kHeightShades - 1);
}

bool borders_open_space(const MapRaster& raster, int column, int row) {
  for (int y = std::max(row - 1, 0); y <= std::min(row + 1, raster.rows - 1); ++y) {
    for (int x = std::max(column - 1, 0); x <= std::min(column + 1, raster.columns - 1); ++x) {
      if (raster.shades[y * raster.columns + x] >= MapRaster::kLowest) return true;
    }
  }
  return false;
}

/// Occupied cells beside open space are walls. Those further off were only glimpsed, and may be floor or ceiling.
void add_walls(const RunRecord& run, MapRaster& raster) {
  for (const RunRecord::Flight& flight : run.flights) {
    for (const Vec3f& centre : flight.onboard.occupied_centres) {
      const Eigen::Array2i at = raster_place(raster, centre).array().floor().cast<int>();
      if ((at < 0).any() || at.x() >= raster.columns || at.y() >= raster.rows) continue;
      std::uint8_t& shade = raster.shades[at.y() * raster.columns + at.x()];
      if (shade != MapRaster::kUnknown) continue;
      shade = borders_open_space(raster, at.x(), at.y()) ? MapRaster::kWall : MapRaster::kGlimpsed;
    }
  }
}

/// By pixel, and then from the bottom up.
std::vector<OpenSpan> open_spans(const RunRecord& run, const MapRaster& raster) {
  std::vector<OpenSpan> spans;
  for (const RunRecord::Flight& flight : run.flights) {
    for (const FreeCube& cube : flight.onboard.free_cubes) {
      const auto half_m = static_cast<float>(cube.cells * flight.onboard.cell_m / 2);
      for_pixels_of(raster, cube, flight.onboard.cell_m, [&](int pixel) {
        spans.push_back({pixel, cube.centre.z() - half_m, cube.centre.z() + half_m});
      });
    }
  }
  std::ranges::sort(spans, {}, [](const OpenSpan& span) { return std::pair(span.pixel, span.bottom_m); });
  return spans;
}

std::string colour_of_shade(int shade) {
  if (shade == MapRaster::kGlimpsed) return "#323b49";
  if (shade == MapRaster::kWall) return "#9aa7b8";
  return colour_of_height((shade - MapRaster::kLowest + 0.5) / MapRaster::kHeightShades);
}

}  // namespace

MapRaster plan_raster(const RunRecord& run, const Box& extent, double least_pixel_m) {
  // Less headroom than this is a nook or the top of a cupboard; a lesser gap is a cell that no ray happened to cross.
  constexpr float kHeadroomM = 0.9F;
  constexpr float kLeastSlabM = 0.3F;
  MapRaster raster = blank_raster(run, extent, {0, 1}, Vec2::Constant(least_pixel_m));
  OpenSpan storey{-1, 0, 0};
  for (const OpenSpan& span : open_spans(run, raster)) {
    if (span.pixel != storey.pixel || span.bottom_m > storey.top_m + kLeastSlabM) storey = span;
    storey.top_m = std::max(storey.top_m, span.top_m);
    if (storey.top_m - storey.bottom_m > kHeadroomM) {
      raster.shades[span.pixel] = shade_of_height(storey.bottom_m, extent);
    }
  }
  add_walls(run, raster);
  return raster;
}

MapRaster side_raster(const RunRecord& run, const Box& extent, int axis, const Vec2& least_pixel_m) {
  MapRaster raster = blank_raster(run, extent, {axis, 2}, least_pixel_m);
  for (const RunRecord::Flight& flight : run.flights) {
    for (const FreeCube& cube : flight.onboard.free_cubes) {
      for_pixels_of(raster, cube, flight.onboard.cell_m, [&](int pixel) {
        const int row = pixel / raster.columns;
        raster.shades[pixel] = shade_of_height(raster.origin_m.y() + row * raster.pixel_m.y(), extent);
      });
    }
  }
  add_walls(run, raster);
  return raster;
}

std::array<double, 2> shaded_heights_m(const Box& extent) {
  constexpr double kLeastSpanM = 20;
  const double half_m = std::max(extent.sizes().z(), kLeastSpanM) / 2;
  return {extent.center().z() - half_m, extent.center().z() + half_m};
}

std::string raster_paths(const MapRaster& raster) {
  // One path a shade, and one stroke for each run of it in a row, placed from the end of the stroke before.
  std::array<std::string, kShadeCount> strokes;
  std::array<std::array<int, 2>, kShadeCount> pens{};
  for (int row = 0; row < raster.rows; ++row) {
    const std::uint8_t* shades = &raster.shades[row * raster.columns];
    for (int start = 0, end = 0; start < raster.columns; start = end) {
      const std::uint8_t shade = shades[start];
      while (end < raster.columns && shades[end] == shade) ++end;
      if (shade == MapRaster::kUnknown) continue;
      strokes[shade] += fmt::format("m{} {}h{}", start - pens[shade][0], row - pens[shade][1], end - start);
      pens[shade] = {end, row};
    }
  }
  std::string paths;
  for (int shade = 0; shade < kShadeCount; ++shade) {
    if (strokes[shade].empty()) continue;
    paths += fmt::format("<path stroke='{}' d='M0 .5{}'/>\n", colour_of_shade(shade), strokes[shade]);
  }
  return paths;
}

std::string colour_of_height(double share) {
  return fmt::format("hsl({:.0f},42%,{:.0f}%)", std::lerp(275, 115, share), std::lerp(27, 33, share));
}

}  // namespace myotis::html
