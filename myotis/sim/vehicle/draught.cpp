#include "myotis/sim/vehicle/draught.h"

#include <algorithm>
#include <cmath>

#include "myotis/sim/world/spread_directions.h"

namespace myotis {
namespace {

/// The gusts' sigma on each axis, as a share of the draught.
constexpr double kGustShare = 0.5;
constexpr double kGustTimeS = 2;
constexpr double kDraughtTurningS = 0.5;
constexpr double kDraughtSurveyEveryM = 0.5;
constexpr double kSurfaceEffectReachM = 0.5;
constexpr double kSurfaceEffectShare = 0.1;

}  // namespace

Draught::Draught(double speed_mps, const VehicleSettings& vehicle, std::uint64_t world_seed, Random gusts)
    : speed_mps_(speed_mps),
      half_height_m_(vehicle.rest_height_m),
      downwind_(Random(world_seed).direction()),
      random_(gusts) {}

Air Draught::next(const Vec3& position, const World& world) {
  if (speed_mps_ == 0) return {};
  if ((position - surveyed_at_).norm() > kDraughtSurveyEveryM) {
    axis_ = passage_axis(position, world);
    surveyed_at_ = position;
  }
  flow_mps_ += kPhysicsStepS / kDraughtTurningS * (speed_mps_ * axis_ - flow_mps_);
  const double kept = 1 - kPhysicsStepS / kGustTimeS;
  gust_mps_ = kept * gust_mps_ + random_.normal3(kGustShare * speed_mps_ * std::sqrt(1 - square(kept)));
  return {flow_mps_ + gust_mps_, thrust_gain(position, world)};
}

/// The direction in which the free space in sight spreads most.
Vec3 Draught::passage_axis(const Vec3& position, const World& world) const {
  constexpr double kSightM = 15;
  constexpr int kSquarings = 6;
  static const std::vector<Vec3> kDirections = spread_directions(256);
  Mat3 spread = Mat3::Zero();
  for (const Vec3& direction : kDirections) {
    const Vec3 end = world.cast(position, direction, kSightM).value_or(kSightM) * direction;
    spread += end * end.transpose();
  }
  for (int i = 0; i < kSquarings; ++i) spread = (spread * spread).normalized();
  return (spread * downwind_).normalized();
}

double Draught::thrust_gain(const Vec3& position, const World& world) const {
  double distance_m = half_height_m_ + kSurfaceEffectReachM;
  for (const double up : {-1.0, 1.0}) distance_m = world.cast(position, {0, 0, up}, distance_m).value_or(distance_m);
  const double gap_m = std::max(distance_m - half_height_m_, 0.0);
  return 1 + kSurfaceEffectShare * (1 - gap_m / kSurfaceEffectReachM);
}

}  // namespace myotis
