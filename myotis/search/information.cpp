#include "myotis/search/information.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

constexpr int kFrontierRays = 96;
constexpr double kFrontierRangeM = 6;
constexpr double kSurfaceRangeM = 5;
constexpr double kWidePassageM = 1.25;
constexpr double kMostNarrowness = 3;
constexpr double kFaintShare = 0.05;

/// Evenly spread over the sphere, as is every third of them.
const std::array<Vec3, kFrontierRays>& frontier_directions() {
  static const auto directions = [] {
    std::array<Vec3, kFrontierRays> spiral;
    for (int i = 0; i < kFrontierRays; ++i) {
      const double z = 1 - (2.0 * i + 1) / kFrontierRays;
      const double turn = i * kPi * (3 - std::sqrt(5.0));
      spiral[i] = {std::sqrt(1 - z * z) * std::cos(turn), std::sqrt(1 - z * z) * std::sin(turn), z};
    }
    return spiral;
  }();
  return directions;
}

bool meets_unknown(const ObstacleField& field, const Vec3& origin, const Vec3& direction,
                   const std::function<bool(const Vec3&)>& is_in_vain) {
  const std::optional<RayStop> stop = field.map().cast(origin, direction, kFrontierRangeM);
  if (!stop || stop->met != Occupancy::kUnknown) return false;
  // A stray unseen cell, or a shadow just before a wall, hides nothing.
  const bool is_deep = std::ranges::all_of(std::array{0.25, 0.5, 0.75, 1.0}, [&](double beyond_m) {
    const Vec3 point = origin + (stop->distance_m + beyond_m) * direction;
    return field.map().at(point) == Occupancy::kUnknown && field.within_bounds(point);
  });
  return is_deep && !(is_in_vain && is_in_vain(origin + (stop->distance_m + 1) * direction));
}

}  // namespace

double unknown_share(const ObstacleField& field, const Vec3& position,
                     const std::function<bool(const Vec3&)>& is_in_vain) {
  // The way on takes up less of the view in a narrow passage.
  const double narrowness = std::min(square(kWidePassageM / field.clearance(position, kWidePassageM)), kMostNarrowness);
  int unknown = 0;
  for (int third = 0; third < 3; ++third) {
    for (int i = third; i < kFrontierRays; i += 3) {
      unknown += static_cast<int>(meets_unknown(field, position, frontier_directions()[i], is_in_vain));
    }
    if (unknown == 0 && (third > 0 || narrowness == 1)) break;
  }
  const double share = static_cast<double>(unknown) / kFrontierRays;
  return std::max(share, std::min(narrowness * share, kFaintShare));
}

SurfaceView::SurfaceView(const FacetMap& facets, std::span<const Camera> cameras, const Vec3& position)
    : cameras_(cameras), position_(position), visible_(facets.within(position, kSurfaceRangeM)) {
  std::erase_if(visible_, [&](const Facet& facet) { return facet.gain() == 0 || !facets.is_visible(facet, position); });
}

double SurfaceView::gain(double heading) const {
  std::vector<Sighting> best(visible_.size(), Sighting::kNone);
  for (const Camera& camera : cameras_) {
    const Pose T_camera_world = (level_pose(position_, heading) * camera.T_body_camera).inverse();
    for (std::size_t i = 0; i < visible_.size(); ++i) {
      best[i] = std::max(best[i], visible_[i].sighting_by(camera, T_camera_world));
    }
  }
  double total = 0;
  for (std::size_t i = 0; i < visible_.size(); ++i) total += visible_[i].gain(best[i]);
  return total;
}

}  // namespace myotis
