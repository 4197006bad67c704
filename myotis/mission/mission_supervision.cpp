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

}  // namespace

void Mission::supervise_sensors() {
  const std::uint16_t faults = seen_.health.faults;
  const bool no_lidar = seen_.health.lidar_silence > kLidarPatience;
  if (!land_by_ && (no_lidar || (faults & kImuFault) != 0)) {
    land_by_ = seen_.now + (no_lidar ? kTimeWithoutLidar : kTimeWithoutImu);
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
  const double left_s = seen_.health.time_left_s;
  const double descent_s = platform_.landing_time_s(world_, seen_.control.state.position);
  if (left_s < descent_s || (land_by_ && seen_.now >= *land_by_)) {
    enter(MissionState::kLanding, left_s < descent_s ? "the battery is flat" : "no safe spot found in time");
    return;
  }
  if (state_ == MissionState::kFlyingToLandingSpot) return;

  if (left_s < descent_s + kFindSpotS) {
    approach_landing(std::nullopt, "the battery will not last");
  } else if (state_ == MissionState::kBacktracking) {
    return;
  } else if (world_.lidar_in_fog) {
    backtrack();
  } else if (state_ != MissionState::kReturning || recall_ > Recall::kFault) {
    const MissionSettings& settings = config_.settings.mission;
    const double home_s = homing_.way().time_s;
    if (home_s * settings.return_factor + settings.return_reserve_s >= left_s) {
      recall(Recall::kBattery, fmt::format("{:.0f} s home, {:.0f} s left", home_s, left_s));
    }
  }
}

}  // namespace myotis
