#include <fmt/format.h>

#include "myotis/report/map_marks.h"
#include "myotis/report/markup.h"
#include "myotis/report/sections.h"

namespace myotis::html {
namespace {

/// Holds all that is drawn, except hazards and reports: they may lie anywhere.
Box extent_of(const RunRecord& run) {
  Box extent;
  for (const RunRecord::Flight& flight : run.flights) {
    for (const Vec3f& centre : flight.onboard.occupied_centres) extent.extend(centre.cast<double>());
    for (const RunRecord::Sample& sample : flight.truth) {
      if (sample.T_world_body.translation().allFinite()) extent.extend(sample.T_world_body.translation());
    }
  }
  for (const RunRecord::Artifact& artifact : run.artifacts) extent.extend(artifact.position);
  for (const RunRecord::Radio& radio : run.radios) extent.extend(radio.position);
  if (extent.isEmpty()) extent.extend(Vec3::Zero());
  const Vec3 least_half_size(10, 3, 1);
  return extent.merged(Box(extent.center() - least_half_size, extent.center() + least_half_size));
}

std::string layer_switches() {
  std::string switches;
  for (const std::string_view layer : {"paths", "closures", "goals", "frontiers", "artifacts"}) {
    switches += fmt::format(
        "<input type='checkbox' id='show-{0}' checked><label class='key' for='show-{0}'>{0}</label>", layer);
  }
  return switches;
}

std::string height_legend(const Box& extent) {
  const auto [low_m, high_m] = shaded_heights_m(extent);
  return fmt::format(
      "<span class='key'>floor height {} m<i class='ramp' "
      "style='background:linear-gradient(90deg,{},{},{},{})'></i>{} m</span>",
      std::lround(low_m), colour_of_height(0), colour_of_height(0.33), colour_of_height(0.67), colour_of_height(1),
      std::lround(high_m));
}

}  // namespace

std::string map_drawings(const RunRecord& run, const std::function<std::string(const MapView&)>& marks) {
  const Box extent = extent_of(run);
  const MapView plan = MapView::plan_of(extent);
  const MapView side = MapView::side_of(extent, plan);
  // Finer than the screen, a raster would only add bytes.
  const Vec2 least_pixel_m = side.px_per_m.cwiseAbs().cwiseInverse();
  const auto draw = [&](const MapView& view, const MapRaster& raster) {
    return drawing(view.height_px, view.draw_scales() + view.draw(raster) + marks(view));
  };
  return height_legend(extent) + draw(plan, plan_raster(run, extent, least_pixel_m.x())) +
         draw(side, side_raster(run, extent, side.axes[0], least_pixel_m));
}

std::string map_section(const RunRecord& run) {
  return "<h2>Map</h2>\n<p>What the UAVs mapped, under their true paths. Point at a mark for its story.</p>\n" +
         mark_definitions() + layer_switches() +
         map_drawings(run, [&](const MapView& view) { return draw_marks(run, view); }) + marks_legend(run);
}

}  // namespace myotis::html
