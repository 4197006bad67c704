#include "myotis/mission/multirotor.h"

#include <algorithm>

#include "myotis/planning/vertical_flight.h"

namespace myotis {
namespace {

/// A manoeuvre starts this far ahead, by when it has reached the tracker.
constexpr Duration kManoeuvreDelay = std::chrono::milliseconds(100);
/// The last part of a landing is slow, in case the floor is higher than the map has it.
constexpr double kSlowLandingM = 0.9;
constexpr double kTouchDownS = 6;
constexpr double kMeanSinkMps = 1;
/// Above the cells that hold the floor.
constexpr double kOffTheFloorM = 0.4;
/// Over the least clearance, so that the camera can judge the floor.
constexpr double kLowestRoomM = 0.3;
/// It sinks this much further before a climb takes effect.
constexpr double kGoAroundSinkM = 0.2;

}  // namespace

Vec3 Multirotor::station_over(const WorldModel& world, const Vec3& spot) const {
  // Under a low ceiling, midway between it and the floor.
  const double wanted_m = config_.settings.mission.hover_height_m;
  const auto ceiling = world.dense.cast(spot + kOffTheFloorM * Vec3::UnitZ(), Vec3::UnitZ(), 2 * wanted_m);
  if (!ceiling || ceiling->met != Occupancy::kOccupied) return spot + wanted_m * Vec3::UnitZ();
  const double headroom_m = kOffTheFloorM + ceiling->distance_m + world.dense.cell_m() / 2;
  const double lowest_m = world.spheres.min_clearance_m() + kLowestRoomM;
  return spot + std::min(std::max(headroom_m / 2, lowest_m), wanted_m) * Vec3::UnitZ();
}

MotionOrder Multirotor::take_off(Time now, const WorldModel& world, const ControlStatus& control,
                                 const Vec3& spot) const {
  const VehicleState& state = control.state;
  const double height_m = station_over(world, spot).z() - state.position.z();
  return {MotionOrder::Kind::kTakeOff,
          std::make_shared<const Trajectory>(
              takeoff_trajectory(now + kManoeuvreDelay, {.position = state.position, .heading = state.heading()},
                                 height_m, config_.settings.limits))};
}

MotionOrder Multirotor::land(Time now, const WorldModel& world, const ControlStatus& control) const {
  const Time start_time = now + kManoeuvreDelay;
  const Reference start = control.prediction.at(start_time);
  const double free_height_m = world.free_height_m(start.position);
  const double clear_drop_m = std::max(free_height_m - kSlowLandingM, 0.0);
  const FloorView below = world.floor_below(now);
  const double floor_z = below.grade != FloorGrade::kUnknown ? below.position.z() : start.position.z() - free_height_m;
  return {
      MotionOrder::Kind::kLand,
      std::make_shared<const Trajectory>(landing_trajectory(start_time, start, clear_drop_m, config_.settings.limits)),
      floor_z + config_.rig.airframe.rest_height_m};
}

double Multirotor::landing_time_s(const WorldModel& world, const Vec3& position) const {
  return kTouchDownS + world.free_height_m(position) / kMeanSinkMps;
}

bool Multirotor::is_touching_down(const WorldModel& world, const ControlStatus& control) const {
  return world.free_height_m(control.state.position) < config_.rig.airframe.rest_height_m + kGoAroundSinkM;
}

MotionOrder Multirotor::go_around(Time now, const WorldModel& world, const ControlStatus& control) const {
  const Time start_time = now + kManoeuvreDelay;
  const Reference start = control.prediction.at(start_time);
  const Vec3 floor = start.position - (world.free_height_m(start.position) + world.dense.cell_m() / 2) * Vec3::UnitZ();
  return {MotionOrder::Kind::kFly, std::make_shared<const Trajectory>(go_around_trajectory(
                                       start_time, start, station_over(world, floor).z(), config_.settings.limits))};
}

}  // namespace myotis
