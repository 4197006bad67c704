#include "myotis/sim/generate/passage.h"

#include <algorithm>

namespace myotis::worldgen {

Passage::Section Passage::section_at(double along_m) const {
  // A ramp leaves the floor level at both ends, where other passages join.
  constexpr double kLevelEndM = 3;
  const double span = span_m();
  const double level_m = std::min(kLevelEndM, span / 4);
  const double climbed = std::clamp((along_m - level_m) / (span - 2 * level_m), 0.0, 1.0);

  // Both bends start and end along the straight line.
  const double angle = kPi * along_m / span;
  const double sin = std::sin(angle);
  const double cos = std::cos(angle);
  const double aside_m = sin * sin * (bow_m + 2 * snake_m * cos);
  const double aside_per_m = 2 * sin * (bow_m * cos + snake_m * (2 * cos * cos - sin * sin)) * kPi / span;

  const Vec3 ahead = Vec3(to.x() - from.x(), to.y() - from.y(), 0) / span;
  const Vec3 left(-ahead.y(), ahead.x(), 0);
  const double phase = from.x() + to.y();
  return {.floor_centre = from + along_m * ahead + aside_m * left + Vec3(0, 0, climbed * (to.z() - from.z())),
          .left = (left - aside_per_m * ahead).normalized(),
          .half_width_m = half_width_m * (1 + swell * square(std::sin(phase + 0.27 * along_m))),
          .height_m = height_m * (1 + swell * square(std::sin(2 * phase + 0.19 * along_m)))};
}

double Passage::distance_m(const Vec3& point, double noise) const {
  const double span = span_m();
  const double along_m = (point - from).head<2>().dot((to - from).head<2>()) / span;
  const double within_m = std::clamp(along_m, 0.0, span);
  const Section section = section_at(within_m);
  const Vec3 offset = point - section.floor_centre;
  const double aside_m = std::sqrt(square(offset.dot(section.left)) + square(along_m - within_m));

  const double half_height_m = section.height_m / 2;
  const double radius_m =
      std::min(section.half_width_m, half_height_m) * (offset.z() > half_height_m ? roof_rounding : floor_rounding);
  const Vec2 beyond(aside_m - section.half_width_m + radius_m,
                    std::abs(offset.z() - half_height_m) - half_height_m + radius_m);
  const double to_section_m = beyond.cwiseMax(0).norm() + std::min(beyond.maxCoeff(), 0.0) - radius_m;

  constexpr double kWallFootM = 0.3;
  const double wall_share = std::clamp(offset.z() - kWallFootM, 0.0, 1.0);
  return to_section_m - noise * std::lerp(floor_roughness_m, wall_roughness_m, wall_share);
}

Box Passage::bounds() const {
  const double aside_m = 1.5 * half_width_m * (1 + swell) + std::abs(bow_m) + std::abs(snake_m) + wall_roughness_m;
  return {from.cwiseMin(to) - Vec3(aside_m, aside_m, floor_roughness_m),
          from.cwiseMax(to) + Vec3(aside_m, aside_m, height_m * (1 + swell) + wall_roughness_m)};
}

}  // namespace myotis::worldgen
