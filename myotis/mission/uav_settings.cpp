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

}  // namespace myotis
