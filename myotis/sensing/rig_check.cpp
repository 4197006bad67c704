#include "myotis/sensing/rig_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "myotis/core/random.h"

namespace myotis {
namespace {

constexpr double kMostGravityErrorMps2 = 0.6;
constexpr double kMostRestingTurnRadps = 0.25;
constexpr double kMostMountTiltDeg = 10;

/// The normal, towards the LiDAR, of a plane about `height_m` from it that holds most of the returns around it.
std::optional<Vec3> floor_normal(const LidarScan& scan, const Rig& rig, double height_m) {
  // In radii of the vehicle: beyond its own parts, and short of most walls.
  constexpr double kNearest = 1.5;
  constexpr double kFarthest = 4;
  constexpr std::size_t kLeastReturns = 200;
  constexpr int kTrials = 100;
  constexpr double kOnPlaneM = 0.03;
  constexpr double kHeightErrorM = 0.1;
  constexpr double kLeastShare = 0.8;

  std::vector<Vec3> points;
  for (const LidarPoint& point : scan.points) {
    const double radii = point.position.norm() / rig.airframe.radius_m;
    if (radii > kNearest && radii < kFarthest) {
      points.emplace_back(rig.lidar.T_body_lidar.linear() * point.position.cast<double>());
    }
  }
  if (points.size() < kLeastReturns) return std::nullopt;
  Random random(1);
  const auto any = [&]() -> const Vec3& { return points[random.index(points.size())]; };
  std::optional<Vec3> best;
  double best_count = kLeastShare * static_cast<double>(points.size());
  for (int trial = 0; trial < kTrials; ++trial) {
    const Vec3& corner = any();
    const Vec3 edge = any() - corner;
    const Vec3 normal = edge.cross(any() - corner).normalized();
    const double offset_m = normal.dot(corner);
    if (normal.isZero() || std::abs(std::abs(offset_m) - height_m) > kHeightErrorM) continue;
    const auto on_plane = [&](const Vec3& point) { return std::abs(normal.dot(point) - offset_m) < kOnPlaneM; };
    const auto count = static_cast<double>(std::ranges::count_if(points, on_plane));
    if (count <= best_count) continue;
    best_count = count;
    best = offset_m < 0 ? normal : Vec3(-normal);
  }
  return best;
}

}  // namespace

std::string stamp_flaw(Duration least_delay, Duration most_delay, Duration most_lead) {
  if (least_delay >= -most_lead && least_delay <= most_delay) return {};
  return fmt::format("its stamps are {:.3f} s {} this computer's clock; have its driver stamp with the system's time",
                     std::abs(seconds(least_delay)), least_delay > most_delay ? "behind" : "ahead of");
}

std::string resting_imu_flaw(const Vec3& specific_force, double turn_radps) {
  const double felt_mps2 = specific_force.norm();
  if (!std::isfinite(felt_mps2 + turn_radps)) return "gives numbers that are not finite; check its driver";
  if (std::abs(felt_mps2 - kGravityMps2) > kMostGravityErrorMps2) {
    const char* cure = "calibrate its accelerometer, and keep the vehicle still";
    if (std::abs(felt_mps2 - 1) < 0.2) cure = "set imu.acceleration_unit to g";
    if (std::abs(felt_mps2 - square(kGravityMps2)) < 20) cure = "set imu.acceleration_unit to mps2";
    if (felt_mps2 < 0.5) cure = "have its driver leave gravity in";
    return fmt::format("feels {:.2f} m/s² at rest, not 9.81; {}", felt_mps2, cure);
  }
  if (turn_radps <= kMostRestingTurnRadps) return {};
  return fmt::format(
      "turns at {:.2f} rad/s; keep the vehicle still, calibrate the gyro's bias, and check that it gives radians, not "
      "degrees",
      turn_radps);
}

std::string lidar_mount_flaw(const LidarScan& scan, const Rig& rig, const Vec3& up) {
  const double height_m = rig.airframe.rest_height_m + rig.lidar.T_body_lidar.translation().z();
  const std::optional<Vec3> normal = floor_normal(scan, rig, height_m);
  if (!normal) return {};
  // A foot on a stone tilts the body, and a slope tilts the floor; a wrong mount shows against both.
  const double tilt_deg = degrees(std::acos(std::min(std::max(normal->z(), normal->dot(up.normalized())), 1.0)));
  if (tilt_deg <= kMostMountTiltDeg) return {};
  return fmt::format("sees the floor {:.0f}° from where its mount has it; measure its mount again", tilt_deg);
}

}  // namespace myotis
