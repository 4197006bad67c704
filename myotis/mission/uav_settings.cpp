#include "myotis/mission/uav_settings.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// To the millimetre, and within the range that the setting's field allows.
void shift(double& setting, double by_m, const Fields& fields) {
  constexpr double kPerMetre = 1000;
  const auto field = std::ranges::find_if(fields, [&](const Field& listed) {
    return std::holds_alternative<double*>(listed.value) && std::get<double*>(listed.value) == &setting;
  });
  setting = std::clamp(std::round((setting + by_m) * kPerMetre) / kPerMetre, field->min, field->max);
}

}  // namespace

void UavSettings::fit_to(double vehicle_radius_m) {
  const double larger_m = vehicle_radius_m - Airframe().radius_m;
  shift(sphere_map.min_clearance_m, larger_m, sphere_map.fields());
  shift(planner.comfort_clearance_m, larger_m, planner.fields());
  shift(mission.hover_height_m, larger_m, mission.fields());
  shift(mission.takeoff_separation_m, 2 * larger_m, mission.fields());
  shift(landing_spot.size_m, 2 * larger_m, landing_spot.fields());
}

void UavSettings::fit_to_speed(double speed_mps) {
  /// Beyond this, a multirotor tilts so far that its LiDAR looks at the floor, and has little left for an emergency.
  constexpr double kBriskestMps2 = 4.5;
  const double factor = speed_mps / limits.speed_mps;
  const auto scale = [](double& setting, double by, const Fields& fields) {
    shift(setting, (by - 1) * setting, fields);
  };
  // It then stops within much the same distance, and so within what it has seen.
  const double brisker = std::clamp(square(factor), 1.0, kBriskestMps2 / limits.acceleration_mps2);
  limits.speed_mps = speed_mps;
  for (double* setting : {&limits.acceleration_mps2, &limits.jerk_mps3, &limits.snap_mps4})
    scale(*setting, brisker, limits.fields());
  for (double* setting : {&limits.emergency_acceleration_mps2, &limits.vertical_speed_mps, &limits.heading_rate_radps,
                          &limits.heading_acceleration_radps2})
    scale(*setting, std::sqrt(brisker), limits.fields());
  scale(planner.carrot_m, std::max(factor, 1.0), planner.fields());
  scale(planner.speed_per_clearance_per_s, std::sqrt(brisker), planner.fields());
}

}  // namespace myotis
