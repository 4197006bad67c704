#include "myotis/mission/health_monitor.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// A sensor has failed after this long without a usable reading.
constexpr Duration kLidarSilence = std::chrono::milliseconds(450);
constexpr Duration kImuSilence = std::chrono::milliseconds(250);
constexpr Duration kGaugeSilence = std::chrono::seconds(4);
constexpr Duration kDepthSilence = std::chrono::milliseconds(1500);
constexpr Duration kColourSilence = std::chrono::seconds(3);

}  // namespace

HealthMonitor::HealthMonitor(const UavConfig& config, EventLog& log)
    : log_(log), mission_end_(config.mission_end), gauge_error_(config.settings.mission.battery_gauge_error) {
  sensors_ = {{kLidarFault, 0, "LiDAR", kLidarSilence},
              {kImuFault, 0, "IMU", kImuSilence},
              {kBatteryFault, 0, "battery gauge", kGaugeSilence}};
  for (int i = 0; i < std::ssize(config.rig.depth_cameras); ++i) {
    sensors_.push_back({kDepthCameraFault, i, fmt::format("depth camera {}", i + 1), kDepthSilence});
  }
  for (int i = 0; i < std::ssize(config.rig.colour_cameras); ++i) {
    sensors_.push_back({kColourCameraFault, i, fmt::format("colour camera {}", i + 1), kColourSilence});
  }
}

bool HealthMonitor::heard(UavFault fault, int index, Time now) {
  const auto sensor =
      std::ranges::find_if(sensors_, [&](const Sensor& s) { return s.fault == fault && s.index == index; });
  if (sensor == sensors_.end()) return false;
  sensor->last_heard = now;
  return true;
}

void HealthMonitor::heard_lidar(Time now, bool lost) {
  heard(kLidarFault, 0, now);
  if (lost == lost_since_.has_value()) return;
  lost_since_ = lost ? std::optional(now) : std::nullopt;
  log_.add(UavEvent::Kind::kFault, lost ? "the odometry has lost its pose" : "the odometry has its pose again");
}

bool HealthMonitor::check(const DepthImage& image, Time now) {
  return std::ranges::any_of(image.depth_m, [](float depth_m) { return std::isfinite(depth_m); }) &&
         heard(kDepthCameraFault, image.camera, now);
}

bool HealthMonitor::check(const DetectionFrame& frame, Time now) {
  const auto is_finite = [](const Detection& box) {
    return box.box_px.sizes().allFinite() && std::isfinite(box.score);
  };
  return std::ranges::all_of(frame.detections, is_finite) && heard(kColourCameraFault, frame.camera, now);
}

bool HealthMonitor::check(const BatteryReading& reading, Time now) {
  if (!std::isfinite(reading.remaining_s)) return false;
  battery_ = reading;
  return heard(kBatteryFault, 0, now);
}

void HealthMonitor::update(Time now) {
  constexpr Duration kStartUp = std::chrono::seconds(3);
  if (!first_update_) first_update_ = now;
  // Judged here, just after the readings were taken in: a stall of this stage is no silence of the sensor.
  lidar_silence_ = now - sensors_.front().last_heard.value_or(now);
  faults_ = lost_since_ ? kLocalizationFault : 0;
  for (Sensor& sensor : sensors_) {
    const bool failed = now - sensor.last_heard.value_or(*first_update_ + kStartUp) > sensor.patience;
    if (failed && !sensor.failed) log_.add(UavEvent::Kind::kFault, sensor.name + " gives no usable readings");
    if (!failed && sensor.failed) log_.add(UavEvent::Kind::kFault, sensor.name + " works again");
    sensor.failed = failed;
    if (failed) faults_ |= sensor.fault;
  }
}

Health HealthMonitor::health(Time now) const {
  const auto time_left_s = [&](double believed_share) {
    return std::min(believed_share * battery_.remaining_s - seconds(now - battery_.time), seconds(mission_end_ - now));
  };
  const auto works = [](const Sensor& sensor) { return sensor.last_heard && !sensor.failed; };
  return {.ready = std::ranges::all_of(sensors_, works) && !lost_since_,
          .faults = faults_,
          .lidar_silence = lidar_silence_,
          .time_left_s = time_left_s(1),
          .sure_time_s = time_left_s(1 - gauge_error_),
          .lost_for = now - lost_since_.value_or(now)};
}

}  // namespace myotis
