#include "myotis/sim/sensors/range_finder.h"

#include <algorithm>

#include "myotis/sim/sensors/reflectivity.h"

namespace myotis {
namespace {

using HazardKind = ScenarioHazard::Kind;

constexpr double kFogReturnShare = 0.65;
constexpr float kDustNearestM = 0.3F;
constexpr float kDustFarthestM = 3;
constexpr float kDustBrightest = 25;
/// More than a sensor and a mover close in on each other within one sweep.
constexpr double kSweepTravelM = 2;
/// The cosine of 85°.
constexpr float kGrazingIncidence = 0.0872F;
/// Of the rays through a rotor's disc.
constexpr double kBladeShare = 0.3;
constexpr float kAirframeIncidence = 0.7F;

/// Over 40 within 5 m, and fading beyond.
float surface_intensity(float range_m, float incidence) { return (50 + 100 * incidence) * 5 / std::max(range_m, 5.0F); }

/// Normal noise for a packet: a run of a fixed table, from a random place and with a random sign.
RayPacket::Lanes normal_lanes(Random& random) {
  static constexpr std::size_t kPlaces = 1 << 13;
  static const std::vector<float> kTable = [] {
    Random source(1);
    std::vector<float> table(kPlaces + RayPacket::kSize);
    for (float& value : table) value = static_cast<float>(source.normal());
    return table;
  }();
  const std::uint64_t bits = random.bits();
  return RayPacket::Lanes::Map(&kTable[bits % kPlaces]) * (bits >> 63 == 0 ? 1.0F : -1.0F);
}

Vec3f lane_of(const RayPacket::Vectors& vectors, int lane) {
  return {vectors[0][lane], vectors[1][lane], vectors[2][lane]};
}

/// A quick test of all rays at once, which errs towards true.
bool may_reach(const RayPacket& rays, const Box& box) {
  RayPacket::Lanes along_m = RayPacket::Lanes::Zero();
  RayPacket::Lanes squared_m2 = RayPacket::Lanes::Zero();
  for (int axis = 0; axis < 3; ++axis) {
    const RayPacket::Lanes to_centre = static_cast<float>(box.center()[axis]) - rays.origin[axis];
    along_m += to_centre * rays.direction[axis];
    squared_m2 += to_centre.square();
  }
  const RayPacket::Lanes nearest_m = along_m.max(0.0F).min(rays.range_m);
  return (squared_m2 - nearest_m * (2 * along_m - nearest_m)).minCoeff() < box.diagonal().squaredNorm() / 4 + 0.01;
}

}  // namespace

void RangeFinder::prepare(const Surroundings& surroundings, const Vec3& position) {
  const double reach_m = model_.max_range_m + kSweepTravelM;
  world_ = &surroundings.world;
  movers_.clear();
  for (const MovingBox& mover : surroundings.movers) {
    if (mover.box.exteriorDistance(position) < reach_m) movers_.push_back(mover);
  }
  hazards_.clear();
  const auto pick = [&](HazardKind kind, double within_m) {
    for (const ScenarioHazard& hazard : surroundings.hazards.active()) {
      if (hazard.kind == kind && hazard.extent.exteriorDistance(position) < within_m) hazards_.push_back(&hazard);
    }
  };
  pick(HazardKind::kDark, reach_m);
  pick(HazardKind::kFog, reach_m);
  if (!model_.lidar) return;
  pick(HazardKind::kDust, kSweepTravelM);
  pick(HazardKind::kInterference, kSweepTravelM);
}

RayPacket::Lanes RangeFinder::measure(RayPacket& rays, Time time, const AirframeRanges* airframe) {
  rays.range_m.setConstant(model_.max_range_m);
  world_->cast(rays);
  meet_movers(rays, time);
  RayPacket::Lanes intensity;
#pragma omp simd
  for (int i = 0; i < RayPacket::kSize; ++i) intensity[i] = surface_intensity(rays.range_m[i], rays.incidence[i]);
  if (roughness_seed_) {
    rays.incidence = (rays.incidence < kGrazingIncidence).select(-1.0F, rays.incidence);
    if (model_.lidar) intensity *= reflectivity_at_ends(rays, *roughness_seed_);
  }
  for (const ScenarioHazard* hazard : hazards_) {
    if (may_reach(rays, hazard->extent)) meet_hazard(*hazard, rays, intensity);
  }
  if (airframe != nullptr) meet_airframe(*airframe, rays, intensity);
  rays.range_m += bias_m_ + normal_lanes(random_) * (model_.noise_m + model_.noise_share * rays.range_m);
#pragma omp simd
  for (int i = 0; i < RayPacket::kSize; ++i) {
    const float range_m = rays.incidence[i] >= 0 ? rays.range_m[i] : 0;
    rays.range_m[i] = range_m >= model_.min_range_m && range_m <= model_.max_range_m ? range_m : 0;
  }
  return intensity;
}

void RangeFinder::meet_movers(RayPacket& rays, Time time) const {
  for (const MovingBox& mover : movers_) {
    const Box box = mover.at(time);
    if (!may_reach(rays, box)) continue;
    for (int i = 0; i < RayPacket::kSize; ++i) {
      const BoxCrossing crossing(box, lane_of(rays.origin, i), lane_of(rays.direction, i), rays.range_m[i]);
      if (crossing.length_m() == 0) continue;
      rays.range_m[i] = crossing.enter_m;
      rays.incidence[i] = std::abs(rays.direction[crossing.axis][i]);
    }
  }
}

void RangeFinder::meet_airframe(const AirframeRanges& airframe, RayPacket& rays, RayPacket::Lanes& intensity) {
  for (int i = 0; i < RayPacket::kSize; ++i) {
    const bool on_blade = airframe.rotor_m[i] < airframe.solid_m[i] && random_.chance(kBladeShare);
    const float range_m = on_blade ? airframe.rotor_m[i] : airframe.solid_m[i];
    if (range_m >= rays.range_m[i]) continue;
    rays.range_m[i] = range_m;
    rays.incidence[i] = kAirframeIncidence;
    intensity[i] = surface_intensity(range_m, kAirframeIncidence);
  }
}

void RangeFinder::meet_hazard(const ScenarioHazard& hazard, RayPacket& rays, RayPacket::Lanes& intensity) {
  const auto return_from = [&](int lane, float nearest_m, float farthest_m) {
    rays.range_m[lane] = uniform(nearest_m, farthest_m);
    rays.incidence[lane] = uniform(0, 1);
    intensity[lane] = hazard.kind == HazardKind::kDust ? uniform(1, kDustBrightest)
                                                       : surface_intensity(rays.range_m[lane], rays.incidence[lane]);
  };
  const Eigen::AlignedBox3f extent = hazard.extent.cast<float>();
  for (int i = 0; i < RayPacket::kSize; ++i) {
    const Vec3f origin = lane_of(rays.origin, i);
    const Vec3f direction = lane_of(rays.direction, i);
    if (hazard.kind == HazardKind::kDark) {
      // The margin keeps a surface that lies in one of the box's own faces wholly dark.
      if (extent.squaredExteriorDistance(origin + rays.range_m[i] * direction) < 1e-6F) rays.incidence[i] = -1;
    } else if (hazard.kind == HazardKind::kFog) {
      const BoxCrossing fog(hazard.extent, origin, direction, rays.range_m[i]);
      if (fog.length_m() > 0 && random_.chance(kFogReturnShare)) return_from(i, fog.enter_m, fog.leave_m);
    } else if (extent.contains(origin) && random_.chance(hazard.share)) {
      const bool dust = hazard.kind == HazardKind::kDust;
      return_from(i, dust ? kDustNearestM : model_.min_range_m,
                  dust ? std::min(rays.range_m[i], kDustFarthestM) : model_.max_range_m);
    }
  }
}

}  // namespace myotis
