#include "myotis/planning/trajectory/speed_profile.h"

#include <algorithm>
#include <cmath>

#include "myotis/planning/trajectory/elastic_band.h"

namespace myotis {
namespace {

// Of the acceleration limit. The rest is left for steering, and for what a new plan does differently.
constexpr double kBrakingShare = 0.95;
constexpr double kBendShare = 0.88;

}  // namespace

double stopping_step_speed(double distance, double braking) {
  const double half_step = braking * kKnotStepS / 2;
  return std::min(std::sqrt(square(half_step) + 2 * braking * distance) - half_step, distance / kKnotStepS);
}

SpeedProfile::SpeedProfile(const FlightLine& line, std::span<const CorridorStation> stations,
                           const MotionLimits& limits, Smoothing smoothing)
    : line_(line),
      braking_mps2_(kBrakingShare * limits.acceleration_mps2),
      speeds_mps_(stations.size(), limits.speed_mps) {
  widen_speed_limits(stations, smoothing);
  limit_bends_and_climbs(stations, limits, smoothing);
  speeds_mps_.back() = 0;
  update();
}

/// The UAV's speed is a mean of its guide's before and after, so the guide keeps each limit for a little longer.
void SpeedProfile::widen_speed_limits(std::span<const CorridorStation> stations, Smoothing smoothing) {
  const double early_s = kKnotStepS + 2 * smoothing.delay_s();
  const double late_s = kKnotStepS + smoothing.delay_s();
  const double top_mps = speeds_mps_[0];
  for (std::size_t i = 0; i < stations.size(); ++i) {
    const double speed_mps = stations[i].speed_limit_mps;
    const double distance_m = line_.nodes()[i].distance_m;
    if (speed_mps < top_mps) limit(distance_m - early_s * speed_mps, distance_m + late_s * speed_mps, speed_mps);
  }
}

void SpeedProfile::limit_bends_and_climbs(std::span<const CorridorStation> stations, const MotionLimits& limits,
                                          Smoothing smoothing) {
  // At this speed the guide can turn right round within one step.
  const double turning_mps = braking_mps2_ * kKnotStepS / 2;
  const auto& nodes = line_.nodes();
  for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
    const double sideways_mps2 = std::min(kBendShare * limits.acceleration_mps2,
                                          corridor_reserve_m(stations[i].corridor_m) / smoothing.cut_s2());
    const double bend_mps = std::max(std::sqrt(sideways_mps2 / (nodes[i].curvature.norm() + 1e-9)), turning_mps);
    const double slope =
        std::abs(nodes[i + 1].position.z() - nodes[i].position.z()) / (nodes[i + 1].distance_m - nodes[i].distance_m);
    speeds_mps_[i] = std::min({speeds_mps_[i], bend_mps, limits.vertical_speed_mps / (slope + 1e-9)});
  }
}

void SpeedProfile::limit(double from_m, double to_m, double speed_mps) {
  const auto& nodes = line_.nodes();
  for (std::size_t i = line_.node_at(from_m); i < nodes.size() && nodes[i].distance_m <= to_m; ++i) {
    speeds_mps_[i] = std::min(speeds_mps_[i], speed_mps);
  }
}

void SpeedProfile::update() {
  const auto& nodes = line_.nodes();
  // A bend takes its part of the acceleration first.
  const auto reach = [&](std::size_t from, std::size_t to) {
    const double speed_squared = square(speeds_mps_[from]);
    if (speeds_mps_[to] <= speeds_mps_[from]) return;
    const double curvature_squared = std::max(nodes[from].curvature.squaredNorm(), nodes[to].curvature.squaredNorm());
    const double along_mps2 =
        std::sqrt(std::max(0.0, square(braking_mps2_) - square(speed_squared) * curvature_squared));
    const double section_m = std::abs(nodes[to].distance_m - nodes[from].distance_m);
    speeds_mps_[to] = std::min(speeds_mps_[to], std::sqrt(speed_squared + 2 * along_mps2 * section_m));
  };
  for (std::size_t i = nodes.size() - 1; i > 0; --i) reach(i, i - 1);
}

// A step's speed is the profile's at the step's middle, and no more than at any node that it passes on the way there.
double SpeedProfile::step_speed_mps(double distance_m, double behind_m) const {
  const auto& nodes = line_.nodes();
  const double start_m = distance_m - behind_m;
  double speed_mps = stopping_step_speed(std::max(0.0, line_.length_m() - start_m), braking_mps2_);
  const std::size_t first = line_.node_at(distance_m);
  for (std::size_t i = first; i + 1 < nodes.size(); ++i) {
    const double from_m = nodes[i].distance_m - start_m;
    const double to_m = nodes[i + 1].distance_m - start_m;
    if (from_m > speed_mps * kKnotStepS) break;
    // Within a section the speed's square is linear in the distance: v² = at_start + gradient × v × step / 2.
    const double gradient = (square(speeds_mps_[i + 1]) - square(speeds_mps_[i])) / (to_m - from_m);
    if (gradient >= 0) {
      const double here_squared = square(speeds_mps_[i]) + gradient * std::max(0.0, -from_m);
      if (i == first || from_m < speed_mps * kKnotStepS / 2) speed_mps = std::min(speed_mps, std::sqrt(here_squared));
      continue;
    }
    const double at_start = square(speeds_mps_[i]) - gradient * from_m;
    const double quarter = gradient * kKnotStepS / 4;
    const double middle_mps = quarter + std::sqrt(square(quarter) + std::max(0.0, at_start));
    speed_mps = std::min(speed_mps, std::max(middle_mps, speeds_mps_[i + 1]));
  }
  return speed_mps;
}

}  // namespace myotis
