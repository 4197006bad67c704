#include "myotis/search/second_look.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "myotis/mapping/cost_field.h"

namespace myotis {
namespace {

constexpr double kLookPixels = 14;
/// Over the least clearance.
constexpr double kLookRoomM = 0.25;
constexpr double kAtPoseM = 0.5;
constexpr double kAtHeading = 0.3;
/// A camera whose axis is less level than this looks up or down.
constexpr double kLeastLevelShare = 0.5;
/// The target must stay in the image if it is this much further from the middle.
constexpr double kOffCentreFactor = 1.15;
/// The line of sight is checked to this far before the target, and this far above it, where the map has its surface.
constexpr double kBeforeTargetM = 0.4;
constexpr double kAboveTargetM = 0.1;
/// In the SphereMap's costs: each radian of turning, and a view from much the same angle as the last.
constexpr double kTurnCost = 2;
constexpr double kSameAngleCost = 8;
constexpr double kSameAngleCosine = 0.94;
constexpr double kLookCostLimit = 60;
constexpr Duration kLookDuration = std::chrono::milliseconds(1400);
constexpr Duration kInspectionLimit = std::chrono::seconds(20);
constexpr int kMaxLooks = 3;

/// The heading nearest to `heading` that centres the target in a camera, left to right, and shows it large enough.
std::optional<double> heading_to_see(std::span<const Camera> cameras, const LookTarget& target, const Vec3& position,
                                     double heading) {
  const Vec3 sight = target.position - position;
  std::optional<double> best;
  for (const Camera& camera : cameras) {
    const Vec3 axis = camera.T_body_camera.linear().col(2);
    const bool upright = axis.head<2>().norm() < kLeastLevelShare;
    const double tried =
        upright ? heading : wrap_angle(std::atan2(sight.y(), sight.x()) - std::atan2(axis.y(), axis.x()));
    const Vec3 seen = (level_pose(position, tried) * camera.T_body_camera).inverse() * target.position;
    const Vec3 with_margin(kOffCentreFactor * seen.x(), kOffCentreFactor * seen.y(), seen.z());
    if (!camera.project(with_margin) ||
        least_length_px(target.size_m, camera.focal_px, seen.z(), std::abs(sight.z())) < kLookPixels)
      continue;
    if (!best || std::abs(wrap_angle(tried - heading)) < std::abs(wrap_angle(*best - heading))) best = tried;
  }
  return best;
}

}  // namespace

std::optional<LookPose> find_look_pose(const SearchMaps& maps, const LookTarget& target, const VehicleState& state) {
  constexpr int kBearings = 12;
  constexpr std::array<std::pair<double, double>, 6> kRangesAndHeights{
      {{0.5, 1.3}, {1.1, 1.6}, {1.7, 1}, {2.6, 1.3}, {4, 1.6}, {2, -0.5}}};
  const CostField reach = maps.costs_from(state.position, kLookCostLimit);
  const double roomy_m = maps.spheres.min_clearance_m() + kLookRoomM;
  std::optional<LookPose> best;
  double least = std::numeric_limits<double>::infinity();
  for (const auto& [range_m, height_m] : kRangesAndHeights) {
    for (int step = 0; step < kBearings; ++step) {
      const double bearing = 2 * kPi * step / kBearings;
      const Vec3 position = target.position + Vec3(range_m * std::cos(bearing), range_m * std::sin(bearing), height_m);
      const Vec3 from_target = (position - target.position).normalized();
      if (maps.field().clearance(position, roomy_m) < roomy_m || maps.keep_outs.contains(position)) continue;
      const Vec3 face = target.position + from_target * (kBeforeTargetM + target.size_m.maxCoeff() / 2) +
                        Vec3(0, 0, height_m > 0 ? kAboveTargetM : 0);
      if (!maps.dense().in_sight(position, face)) continue;
      const std::optional<double> heading = heading_to_see(maps.cameras, target, position, state.heading());
      const std::optional<double> cost = heading ? reach.cost_to(position) : std::nullopt;
      if (!cost) continue;
      const bool same_angle = from_target.dot((target.seen_from - target.position).normalized()) > kSameAngleCosine;
      const double price = *cost + kTurnCost * std::abs(wrap_angle(*heading - state.heading())) + range_m +
                           (same_angle ? kSameAngleCost : 0);
      if (price >= least) continue;
      least = price;
      best = {position, *heading};
    }
  }
  return best;
}

void SecondLook::begin(const VehicleState& state, const LookTarget& target, int looks) {
  const std::optional<LookPose> pose = looks <= kMaxLooks ? find_look_pose(maps_, target, state) : std::nullopt;
  inspection_.reset();
  if (pose) {
    inspection_ = {target, *pose, state.time + kInspectionLimit, looks};
  } else {
    dismissed_.push_back(target.id);
  }
}

void SecondLook::give_up() {
  if (inspection_) dismissed_.push_back(inspection_->target.id);
  inspection_.reset();
}

std::optional<LookPose> SecondLook::update(const VehicleState& state, std::span<const LookTarget> targets) {
  const auto current =
      inspection_ ? std::ranges::find(targets, inspection_->target.id, &LookTarget::id) : targets.end();
  if (current == targets.end()) {
    inspection_.reset();
    if (!targets.empty()) begin(state, targets.front(), 1);
  } else if (state.time >= inspection_->deadline) {
    const bool promising = current->detections > inspection_->target.detections;
    begin(state, *current, promising ? inspection_->looks + 1 : kMaxLooks + 1);
  } else if ((inspection_->pose.position - state.position).norm() < kAtPoseM &&
             std::abs(wrap_angle(inspection_->pose.heading - state.heading())) < kAtHeading) {
    inspection_->deadline = std::min(inspection_->deadline, state.time + kLookDuration);
  }
  return inspection_ ? std::optional(inspection_->pose) : std::nullopt;
}

}  // namespace myotis
