#include "myotis/mission/world_model.h"

#include <algorithm>

#include "myotis/artifacts/locate_detection.h"
#include "myotis/planning/polyline.h"
#include "myotis/sensing/depth.h"
#include "myotis/sensing/open_air.h"

namespace myotis {
namespace {

constexpr Duration kPoseHistory = std::chrono::seconds(2);
/// Further off, a depth camera's noise would thicken the walls.
constexpr double kDepthHitRangeM = 4;
constexpr int kDepthStride = 2;
constexpr double kFogInDepthViewM = 3;
constexpr double kSureInFogM = 3.5;
constexpr double kFogFringeM = 1.5 * FogMap::kPatchRadiusM;
/// Beyond a teammate's radius, for the difference between its frame and ours.
constexpr double kTeammateMaskM = 0.42;
constexpr double kBehindTeammateM = 0.3;
constexpr double kArtifactRayM = 25;
/// The cosine of the angle between the vertical and the axis of a camera that looks down.
constexpr double kDownwardCosine = 0.9;
/// A place is narrow with less than this over the least clearance.
constexpr double kNarrowRoomM = 0.3;
constexpr double kRefineStepM = 0.5;
/// An opening that looks just too narrow is refined once it is this near, as only near returns count.
constexpr double kPinchWithinM = 5;
constexpr double kFrontierAtHandM = 2;
constexpr double kAroundFrontierM = 1.5;

/// What the vehicle cannot do without: flat floor under itself, no steeper than it may land on or has stood on.
LandingSpotSettings marginal_spot_settings(const UavConfig& config) {
  constexpr double kSlopeErrorDeg = 2;
  const double pad_slope_deg = degrees(std::acos(std::min(config.T_world_start.linear()(2, 2), 1.0)));
  LandingSpotSettings settings = config.settings.landing_spot;
  settings.size_m = std::min(settings.size_m, 2 * config.rig.airframe.radius_m);
  settings.max_slope_deg = std::max(config.settings.mission.marginal_slope_deg, pad_slope_deg + kSlopeErrorDeg);
  return settings;
}

}  // namespace

WorldModel::WorldModel(const UavConfig& config)
    : anchoring(config.settings.anchoring),
      dense(config.settings.dense_map),
      field(dense, config.bounds, config.settings.planner.unknown_margin_m),
      spheres(config.settings.sphere_map, field, Random(config.seed, config.id).bits()),
      facets(dense),
      visits(config.rig.airframe.radius_m),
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

std::vector<std::optional<Vec3>> WorldModel::drop_teammates(std::vector<Vec3f>& points,
                                                            std::span<const Vec3> teammates) const {
  constexpr std::size_t kLeastReturns = 6;
  const double mask_m = config_.rig.airframe.radius_m + kTeammateMaskM;
  std::vector<std::optional<Vec3>> seen;
  seen.reserve(teammates.size());
  for (const Vec3& teammate : teammates) {
    Box extent;
    const std::size_t returns = std::erase_if(points, [&](const Vec3f& point) {
      const Vec3 place = point.cast<double>();
      if ((place - teammate).squaredNorm() >= square(mask_m) || dense.at(place) == Occupancy::kOccupied) return false;
      // A wall beside it is in cells that are unknown, or have the unknown behind them.
      if (dense.in_sight(place, place + kBehindTeammateM * (place - teammate).normalized())) extent.extend(place);
      return true;
    });
    seen.push_back(returns >= kLeastReturns && !extent.isEmpty() ? std::optional<Vec3>(extent.center()) : std::nullopt);
  }
  return seen;
}

void WorldModel::add(const ControlStatus& control, bool airborne) {
  const Duration since = poses_.size() > 1 ? control.state.time - poses_.back().time : Duration{};
  poses_.insert(poses_.end(), control.poses.begin(), control.poses.end());
  while (poses_.front().time < poses_.back().time - kPoseHistory) poses_.pop_front();
  poses_rough_ = control.imu_failed;
  if (!airborne || pose_lost_) return;
  dense.reveal(control.state.position, config_.rig.airframe.radius_m);
  visits.visit(control.state.position, seconds(since), anchoring.newest());
}

/// From afar, fog is not told from rock for sure. So what was mapped where it turns up is forgotten, and returns from
/// within it only clear the way to them until it is near.
void WorldModel::map_fog(LocalizedScan& scan) {
  const std::size_t known = fog.patches().size();
  fog.add(scan.fog, anchoring.newest());
  if (lidar_blinded || fog.within(scan.origin, config_.settings.dense_map.hit_range_m).empty()) return;
  for (const Anchored& patch : std::span(fog.patches()).subspan(known)) {
    if ((patch.position - scan.origin).norm() > kSureInFogM) dense.forget_occupied(patch.position, kFogFringeM);
  }
  const auto is_sure = [&](const Vec3f& point) {
    return (point.cast<double>() - scan.origin).norm() < kSureInFogM || !fog.contains(point.cast<double>());
  };
  const auto unsure = std::ranges::stable_partition(scan.points, is_sure);
  scan.open_air.insert(scan.open_air.end(), unsure.begin(), unsure.end());
  scan.open_air.insert(scan.open_air.end(), scan.fog.begin(), scan.fog.end());
  scan.points.erase(unsure.begin(), unsure.end());
}

void WorldModel::add(LocalizedScan scan, std::span<const Vec3> teammates) {
  teammates_seen.clear();
  lidar_in_fog = scan.in_fog;
  lidar_blinded = scan.in_fog && !scan.sees_through_fog;
  if (scan.blank_view) blank_view = *scan.blank_view;
  fog_view.reset();
  if (!scan.foggy_returns.empty()) fog_view = {scan.origin, std::move(scan.foggy_returns)};
  degenerate_scans += static_cast<int>(scan.degenerate);
  pose_lost_ = scan.lost;
  // What passed for movers was the fog rising.
  if (scan.in_fog) movers = {};
  if (poses_rough_ || pose_lost_) return;
  map_fog(scan);
  if (lidar_blinded) return;
  submap_mover_.settle(scan.origin, settled_radius_m());
  teammates_seen = drop_teammates(scan.points, teammates);
  movers.update(scan.time, dense.insert(scan.origin, scan.points));
  dense.insert(scan.origin, scan.open_air, 0);
  latest_scan_ = std::move(scan.points);
}

void WorldModel::add(DepthImage image, std::span<const Vec3> teammates) {
  const DepthCamera& camera = config_.rig.depth_cameras[image.camera];
  mask_airframe(image, camera, depth_masks_[image.camera]);
  if (image.time < poses_.front().time || pose_lost_ || lidar_in_fog || depth_in_fog(image, camera)) return;
  const Pose T_world_body = pose_at(image.time);
  // Fog beside it would pass for a wall.
  if (!fog.within(T_world_body.translation(), kFogInDepthViewM).empty()) return;
  const Pose T_world_camera = T_world_body * camera.camera.T_body_camera;
  std::vector<Vec3f> points = depth_points(image, camera, T_world_body, kDepthStride);
  drop_teammates(points, teammates);
  dense.insert(T_world_camera.translation(), points, kDepthHitRangeM);
  dense.insert(T_world_camera.translation(), open_air(image, camera, T_world_body), 0);

  if (-camera.camera.T_body_camera.linear()(2, 2) > kDownwardCosine) judge_floor(image, camera, T_world_body);
}

void WorldModel::judge_floor(const DepthImage& image, const DepthCamera& camera, const Pose& T_world_body) {
  LandingSpot spot = detect_landing_spot(image, camera, T_world_body, config_.settings.landing_spot);
  floor_ = {poses_.back().time, FloorGrade::kSafe, spot.position};
  if (spot.verdict == Landability::kSafe) {
    landing_spots.add({spot.position, anchoring.newest()});
    return;
  }
  const LandingSpot within = detect_landing_spot(image, camera, T_world_body, marginal_spot_settings(config_));
  if (within.verdict != Landability::kUnknown) spot = within;
  floor_.position = spot.position;
  floor_.grade = spot.verdict == Landability::kUnsafe ? FloorGrade::kUnsafe : FloorGrade::kUnknown;
  if (spot.verdict != Landability::kSafe) return;
  floor_.grade = FloorGrade::kMarginal;
  marginal_spots.add({spot.position, anchoring.newest()});
}

void WorldModel::add(const PicturedFrame& seen) {
  const DetectionFrame& frame = seen.frame;
  if (frame.time < poses_.front().time || pose_lost_) return;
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
    placed->anchor = anchoring.newest();
    located.push_back(std::move(*placed));
  }
  const CameraView view{camera, T_world_body, [&](const Vec3& a, const Vec3& b) { return dense.in_sight(a, b); }};
  artifacts.update(frame.time, located, lidar_in_fog ? nullptr : &view);
}

double WorldModel::settled_radius_m() const {
  const UavSettings& settings = config_.settings;
  // A sphere at the rim is linked to others that reach further still.
  return std::max(settings.dense_map.hit_range_m, settings.sphere_map.update_radius_m + 3 * kMaxSphereRadiusM);
}

AnchorMoves WorldModel::follow(Anchors anchors) {
  AnchorMoves moves = anchoring.update(std::move(anchors));
  dense.set_anchor(anchoring.newest());
  if (!moves.anchors.empty()) {
    const Vec3 position = poses_.back().T_world_body.translation();
    submap_mover_.defer(moves);
    submap_mover_.settle(position, settled_radius_m());
    spheres.follow(moves, position, settled_radius_m());
    visits.follow(moves);
    fog.follow(moves);
    landing_spots.follow(moves);
    marginal_spots.follow(moves);
    artifacts.follow(moves);
  }
  if (field.bounds() && (moves.world || !moves.anchors.empty())) place_bounds();
  return moves;
}

void WorldModel::place_bounds() {
  // A correction may show that the UAV has been out of bounds. They then give way, or it could not get home.
  const Vec3 body = Vec3::Constant(config_.rig.airframe.radius_m);
  const Vec3 room = Vec3::Constant(spheres.min_clearance_m() + kNarrowRoomM);
  Box bounds = *field.bounds();
  std::vector<Vec3> way = visits.way_home();
  if (!way.empty()) way.emplace_back(poses_.back().T_world_body.translation());
  for (const Vec3& place : way) {
    const Vec3 at = anchoring.T_world_odom() * place;
    if (!bounds.contains(Box(at - body, at + body))) bounds.extend(Box(at - room, at + room));
  }
  field.set_bounds(bounds, anchoring.T_world_odom());
}

void WorldModel::update_around(const Vec3& position) {
  submap_mover_.settle(position, settled_radius_m());
  for (const Vec3& pinch : spheres.update(position)) {
    if ((pinch - position).norm() < kPinchWithinM) dense.refine(pinch, spheres.min_clearance_m() + kNarrowRoomM);
  }
  facets.update(position);
}

void WorldModel::refine_along(std::span<const Vec3> way, const std::optional<Vec3>& frontier) {
  const double narrow_m = spheres.min_clearance_m() + kNarrowRoomM;
  for (const Vec3& point : subdivided(way, kRefineStepM)) {
    if (field.clearance(point, narrow_m) < narrow_m) dense.refine(point, narrow_m);
  }
  // A frontier that lasts until the UAV is upon it may lie behind an opening that only looks too narrow.
  if (frontier && (*frontier - way.front()).norm() < kFrontierAtHandM) dense.refine(*frontier, kAroundFrontierM);
}

double WorldModel::free_height_m(const Vec3& position) const {
  constexpr double kDeepestM = 15;
  const std::optional<RayStop> stop = dense.cast(position, -Vec3::UnitZ(), kDeepestM);
  return stop ? stop->distance_m : kDeepestM;
}

FloorView WorldModel::floor_below(Time now) const {
  constexpr Duration kFresh = std::chrono::milliseconds(350);
  return now - floor_.time > kFresh ? FloorView{} : floor_;
}

}  // namespace myotis
