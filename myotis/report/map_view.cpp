#include "myotis/report/map_view.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/report/markup.h"

namespace myotis::html {
namespace {

constexpr double kMapMarginPx = 44;

std::string height_lines(const MapView& view) {
  const double px_per_m = -view.px_per_m.y();
  const double step_m = round_step(30 / px_per_m);
  const double reach_m = (view.height_px / 2 - 32) / px_per_m;
  std::string shapes;
  for (auto i = std::lround(std::ceil((view.centre.z() - reach_m) / step_m)); i * step_m < view.centre.z() + reach_m;
       ++i) {
    const double y = view.place({0, 0, i * step_m}).y();
    shapes += fmt::format("<path class='grid' d='M44 {:.1f}H{}'/><text class='end' x='40' y='{:.1f}'>{:g} m</text>", y,
                          kWidthPx, y + 4, i * step_m);
  }
  return shapes;
}

}  // namespace

MapView MapView::plan_of(const Box& extent) {
  constexpr double kMaxHeightPx = 760;
  const Vec3 size = extent.sizes();
  const bool turned = size.y() > 1.2 * size.x();
  const std::array axes = turned ? std::array{1, 0} : std::array{0, 1};
  const double scale = std::min((kWidthPx - 2 * kMapMarginPx) / size[axes[0]], kMaxHeightPx / size[axes[1]]);
  return {axes, {scale, turned ? scale : -scale}, extent.center(), scale * size[axes[1]] + 2 * kMapMarginPx};
}

MapView MapView::side_of(const Box& extent, const MapView& plan) {
  constexpr double kEnoughHeightPx = 220;
  constexpr double kMaxHeightPx = 500;
  constexpr double kMaxStretch = 10;
  const double scale = plan.px_per_m.x();
  const double true_height_px = scale * extent.sizes().z();
  const double stretch = std::min(std::clamp(std::floor(kEnoughHeightPx / true_height_px), 1.0, kMaxStretch),
                                  kMaxHeightPx / true_height_px);
  return {{plan.axes[0], 2}, {scale, -stretch * scale}, plan.centre, stretch * true_height_px + 1.5 * kMapMarginPx};
}

Vec2 MapView::place(const Vec3& point) const {
  const Vec3 offset = point - centre;
  return Vec2(kWidthPx, height_px) / 2 + px_per_m.cwiseProduct(Vec2(offset[axes[0]], offset[axes[1]]));
}

std::string MapView::draw(const MapRaster& raster) const {
  Vec3 corner = Vec3::Zero();
  for (int i = 0; i < 2; ++i) corner[raster.axes[i]] = raster.origin_m[i];
  const Vec2 origin = place(corner);
  const Vec2 across = place(corner + raster.pixel_m.x() * Vec3::Unit(raster.axes[0])) - origin;
  const Vec2 up = place(corner + raster.pixel_m.y() * Vec3::Unit(raster.axes[1])) - origin;
  return fmt::format("<g class='cells' transform='matrix({:g} {:g} {:g} {:g} {:g} {:g})'>{}</g>", across.x(),
                     across.y(), up.x(), up.y(), origin.x(), origin.y(), raster_paths(raster));
}

std::string MapView::draw_scales() const {
  const char across = "xy"[axes[0]];
  if (axes[1] == 2) {
    const double stretch = -px_per_m.y() / px_per_m.x();
    const std::string note = std::abs(stretch - 1) < 0.01 ? "" : fmt::format(", heights × {:.2g}", stretch);
    return height_lines(*this) + fmt::format("<text x='14' y='18'>From the side: {} →{}</text>", across, note);
  }
  const double bar_m = round_step(70 / px_per_m.x());
  const double bar_px = bar_m * px_per_m.x();
  return fmt::format(
      "<text x='14' y='18'>From above: {} →, {}</text><path class='scale' d='M14 {:.0f}v5h{:.1f}v-5'/>"
      "<text x='{:.0f}' y='{:.0f}'>{:g} m</text>",
      across, axes[1] == 1 ? "y ↑" : "x ↓", height_px - 19, bar_px, bar_px + 21, height_px - 13, bar_m);
}

}  // namespace myotis::html
