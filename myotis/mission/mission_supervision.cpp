#include <fmt/format.h>

#include "myotis/mission/mission.h"

// What overrules the behaviour under way: failed sensors, fog and the battery.
namespace myotis {
namespace {

constexpr Duration kLidarPatience = std::chrono::milliseconds(1500);
/// How long dead reckoning, or flight on stand-in IMU samples, stays good enough to look for a landing spot.
constexpr Duration kTimeWithoutLidar = std::chrono::seconds(5);
constexpr Duration kTimeWithoutImu = std::chrono::seconds(12);
constexpr double kFindSpotS = 12;
constexpr double kTouchDownS = 6;

}  // namespace

void Mission::supervise_sensors() {
  const std::uint16_t faults = flight_.health.faults();
  const bool no_lidar = flight_.health.lidar_silence(flight_.now) > kLidarPatience;
  if (!land_by_ && (no_lidar || (faults & kImuFault) != 0)) {
    land_by_ = flight_.now + (no_lidar ? kTimeWithoutLidar : kTimeWithoutImu);
    approach_landing(std::nullopt, no_lidar ? "the LiDAR has failed" : "the IMU has failed");
  }
  const bool can_still_turn_back =
      state_ < MissionState::kReturning || (state_ == MissionState::kReturning && recall_ > Recall::kFault);
  if (can_still_turn_back && state_ != MissionState::kBacktracking &&
      (faults & (kDepthCameraFault | kColourCameraFault | kBatteryFault)) != 0) {
    recall(Recall::kFault, "a sensor has failed");
  }
}

void Mission::supervise() {
  supervise_sensors();
  const double left_s = flight_.health.flight_time_left_s(flight_.now);
  const double descent_s = kTouchDownS + flight_.world.free_height_m(flight_.control.state.position);
  if (left_s < descent_s || (land_by_ && flight_.now >= *land_by_)) {
    enter(MissionState::kLanding, left_s < descent_s ? "the battery is flat" : "no safe spot found in time");
    return;
  }
  if (state_ == MissionState::kFlyingToLandingSpot) return;

  if (left_s < descent_s + kFindSpotS) {
    approach_landing(std::nullopt, "the battery will not last");
  } else if (state_ == MissionState::kBacktracking) {
    return;
  } else if (flight_.world.lidar_in_fog) {
    backtrack();
  } else if (state_ != MissionState::kReturning || recall_ > Recall::kFault) {
    const MissionSettings& settings = flight_.config.settings.mission;
    const double home_s = flight_.homing.time_home_s();
    if (home_s * settings.return_factor + settings.return_reserve_s >= left_s) {
      recall(Recall::kBattery, fmt::format("{:.0f} s home, {:.0f} s left", home_s, left_s));
    }
  }
}

}  // namespace myotis
