#include "myotis/sim/sensors/airframe_parts.h"

#include <algorithm>

#include "myotis/core/rig.h"

namespace myotis {

AirframeParts::AirframeParts(const std::vector<Rod>& rods, const Disc& rotor, double radius_m) {
  const double scale = radius_m / Airframe().radius_m;
  for (const Vec3& mirror : {Vec3(1, 1, 1), Vec3(-1, 1, 1), Vec3(-1, -1, 1), Vec3(1, -1, 1)}) {
    const auto placed = [&](const Vec3& point) -> Vec3 { return scale * point.cwiseProduct(mirror); };
    for (const Rod& rod : rods) rods_.push_back({placed(rod.from), placed(rod.to), scale * rod.radius_m});
    rotors_.push_back({placed(rotor.centre), scale * rotor.radius_m});
  }
}

AirframeParts AirframeParts::around_lidar(double radius_m) {
  const Rod arm{{0.17, 0.17, -0.145}, {0.24, 0.24, -0.145}, 0.012};
  const Rod leg{{0.11, 0.34, -0.01}, {0.12, 0.36, -0.15}, 0.011};
  return {{arm, leg}, {{0.22, 0.22, -0.13}, 0.085}, radius_m};
}

AirframeParts AirframeParts::below_camera(double radius_m) {
  const Rod leg{{0.13, 0.16, -0.14}, {0.16, 0.22, -0.3}, 0.003};
  return {{leg}, {{0.19, 0.22, -0.22}, 0.065}, radius_m};
}

void AirframeParts::cast(const Vec3& origin, const Vec3& direction, int lane, AirframeRanges& ranges) const {
  const auto across = [&](const Vec3& point) -> Vec3 { return (point - origin).cross(direction); };
  for (const Rod& rod : rods_) {
    // Seen along the ray, the rod is a line and the ray a point.
    const Vec3 from = across(rod.from);
    const Vec3 along = across(rod.to) - from;
    const double share = std::clamp(-from.dot(along) / along.squaredNorm(), 0.0, 1.0);
    const double inside_m2 = square(rod.radius_m) - (from + share * along).squaredNorm();
    const double range_m = (rod.from + share * (rod.to - rod.from) - origin).dot(direction);
    if (inside_m2 > 0 && range_m > 0) {
      ranges.solid_m[lane] = std::min(ranges.solid_m[lane], static_cast<float>(range_m - std::sqrt(inside_m2)));
    }
  }
  for (const Disc& rotor : rotors_) {
    const double range_m = (rotor.centre.z() - origin.z()) / direction.z();
    if (range_m > 0 && (origin + range_m * direction - rotor.centre).norm() < rotor.radius_m) {
      ranges.rotor_m[lane] = static_cast<float>(range_m);
    }
  }
}

}  // namespace myotis
