#include "myotis/mission/health_monitor.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace myotis {

HealthMonitor::HealthMonitor(const UavConfig& config, EventLog& log) : log_(log), mission_end_(config.mission_end) {
  sensors_ = {{kLidarFault, 0, "LiDAR", duration_of(0.45)},
              {kImuFault, 0, "IMU", duration_of(0.25)},
              {kBatteryFault, 0, "battery gauge", duration_of(4)}};
  for (int i = 0; i < std::ssize(config.rig.depth_cameras); ++i) {
    sensors_.push_back({kDepthCameraFault, i, fmt::format("depth camera {}", i + 1), duration_of(1.5)});
  }
  for (int i = 0; i < std::ssize(config.rig.colour_cameras); ++i) {
    sensors_.push_back({kColourCameraFault, i, fmt::format("colour camera {}", i + 1), duration_of(3)});
  }
}

bool HealthMonitor::heard(UavFault fault, int index, Time now) {
  const auto sensor =
      std::ranges::find_if(sensors_, [&](const Sensor& s) { return s.fault == fault && s.index == index; });
  if (sensor == sensors_.end()) return false;
  sensor->last_heard = now;
  return true;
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
  faults_ = 0;
  for (Sensor& sensor : sensors_) {
    const bool failed = now - sensor.last_heard.value_or(*first_update_ + kStartUp) > sensor.patience;
    if (failed && !sensor.failed) log_.add(UavEvent::Kind::kFault, sensor.name + " gives no usable readings");
    if (!failed && sensor.failed) log_.add(UavEvent::Kind::kFault, sensor.name + " works again");
    sensor.failed = failed;
    if (failed) faults_ |= sensor.fault;
  }
}

Health HealthMonitor::health(Time now) const {
  return {
      .ready = std::ranges::all_of(sensors_, [](const Sensor& sensor) { return sensor.last_heard && !sensor.failed; }),
      .faults = faults_,
      .lidar_silence = now - sensors_.front().last_heard.value_or(now),
      .time_left_s = std::min(battery_.remaining_s - seconds(now - battery_.time), seconds(mission_end_ - now))};
}

}  // namespace myotis
