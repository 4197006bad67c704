#include "myotis/mission/world_model.h"

#include <algorithm>

#include "myotis/artifacts/locate_detection.h"
#include "myotis/sensing/depth.h"
#include "myotis/sensing/open_air.h"

namespace myotis {
namespace {

constexpr Duration kPoseHistory = std::chrono::seconds(2);
/// Further off, a depth camera's noise would thicken the walls.
constexpr double kDepthHitRangeM = 4;
constexpr int kDepthStride = 2;
constexpr double kTeammateMaskM = 0.8;
constexpr double kArtifactRayM = 25;

void drop_teammates(std::vector<Vec3f>& points, std::span<const Vec3> teammates, const DenseMap& map) {
  for (const Vec3& teammate : teammates) {
    std::erase_if(points, [&](const Vec3f& point) {
      return (point.cast<double>() - teammate).squaredNorm() < square(kTeammateMaskM) &&
             map.at(point.cast<double>()) != Occupancy::kOccupied;
    });
  }
}

}  // namespace

WorldModel::WorldModel(const UavConfig& config)
    : dense(config.settings.dense_map),
      field(dense, config.bounds),
      spheres(config.settings.sphere_map, field, Random(config.seed, config.id).bits()),
      facets(dense),
      artifacts(config.settings.artifacts),
      config_(config),
      poses_{{Time::min(), config.T_world_start}} {}

Pose WorldModel::pose_at(Time time) const {
  const auto after = std::ranges::lower_bound(poses_, time, {}, &TimedPose::time);
  if (after == poses_.end()) return poses_.back().T_world_body;
  if (after == poses_.begin() || after->time == time) return after->T_world_body;
  const TimedPose& before = *std::prev(after);
  return interpolate(before.T_world_body, after->T_world_body,
                     seconds(time - before.time) / seconds(after->time - before.time));
}

void WorldModel::add(const ControlStatus& control, bool airborne) {
  const Duration since = poses_.size() > 1 ? control.state.time - poses_.back().time : Duration{};
  poses_.insert(poses_.end(), control.poses.begin(), control.poses.end());
  while (poses_.front().time < poses_.back().time - kPoseHistory) poses_.pop_front();
  poses_rough_ = control.imu_failed;
  if (!airborne) return;
  dense.reveal(control.state.position, config_.rig.airframe.radius_m);
  visits.visit(control.state.position, seconds(since));
}

void WorldModel::add(LocalizedScan scan, std::span<const Vec3> teammates) {
  lidar_in_fog = scan.in_fog;
  fog_view.reset();
  if (!scan.foggy_returns.empty()) fog_view = {scan.origin, std::move(scan.foggy_returns)};
  degenerate_scans += static_cast<int>(scan.degenerate);
  if (scan.in_fog || poses_rough_) return;
  drop_teammates(scan.points, teammates, dense);
  movers.update(scan.time, dense.insert(scan.origin, scan.points));
  dense.insert(scan.origin, scan.open_air, 0);
  latest_scan_ = std::move(scan.points);
}

void WorldModel::add(const DepthImage& image, std::span<const Vec3> teammates) {
  const DepthCamera& camera = config_.rig.depth_cameras[image.camera];
  if (image.time < poses_.front().time || lidar_in_fog || depth_in_fog(image, camera)) return;
  const Pose T_world_body = pose_at(image.time);
  const Pose T_world_camera = T_world_body * camera.camera.T_body_camera;
  std::vector<Vec3f> points = depth_points(image, camera, T_world_body, kDepthStride);
  drop_teammates(points, teammates, dense);
  dense.insert(T_world_camera.translation(), points, kDepthHitRangeM);
  dense.insert(T_world_camera.translation(), open_air(image, camera, T_world_body), 0);

  const bool looks_down = camera.camera.T_body_camera.linear()(2, 2) < -0.9;
  if (!looks_down) return;
  floor = {poses_.back().time, detect_landing_spot(image, camera, T_world_body, config_.settings.landing_spot)};
  if (floor.spot.verdict == Landability::kSafe) landing_spots.add(floor.spot.position);
}

void WorldModel::add(const PicturedFrame& seen) {
  const DetectionFrame& frame = seen.frame;
  if (frame.time < poses_.front().time) return;
  const Camera& camera = config_.rig.colour_cameras[frame.camera];
  const Pose T_world_body = pose_at(frame.time);
  if (!lidar_in_fog) facets.observe(camera, T_world_body);

  const auto raycast = [&](const Vec3& origin, const Vec3& direction) -> std::optional<Vec3> {
    const std::optional<RayStop> stop = dense.cast(origin, direction, kArtifactRayM);
    if (!stop || stop->met != Occupancy::kOccupied) return std::nullopt;
    return origin + (stop->distance_m + dense.cell_m() / 2) * direction;
  };
  std::vector<LocatedDetection> located;
  for (std::size_t i = 0; i < frame.detections.size(); ++i) {
    auto placed = locate_detection(frame.detections[i], camera, T_world_body, latest_scan_, raycast);
    if (!placed) continue;
    if (i < seen.pictures.size()) placed->picture = seen.pictures[i];
    located.push_back(std::move(*placed));
  }
  if (!located.empty()) artifacts.update(frame.time, located);
}

void WorldModel::update_around(const Vec3& position) {
  spheres.update(position);
  facets.update(position);
}

double WorldModel::free_height_m(const Vec3& position) const {
  constexpr double kDeepestM = 15;
  const std::optional<RayStop> stop = dense.cast(position, -Vec3::UnitZ(), kDeepestM);
  return stop ? stop->distance_m : kDeepestM;
}

std::optional<LandingSpot> WorldModel::floor_below(Time now) const {
  constexpr Duration kFresh = std::chrono::milliseconds(350);
  if (now - floor.time > kFresh || floor.spot.verdict == Landability::kUnknown) return std::nullopt;
  return floor.spot;
}

std::optional<Vec3> WorldModel::safe_spot_below(Time now) const {
  const std::optional<LandingSpot> below = floor_below(now);
  return below && below->verdict == Landability::kSafe ? std::optional(below->position) : std::nullopt;
}

}  // namespace myotis
