#pragma once

#include <gmock/gmock.h>

#include <span>

#include "myotis/replay/replay.h"
#include "tests/localization/test_flight.h"

namespace myotis {

inline constexpr double kLogStartS = 1.7e9;

struct TestLog {
  std::vector<LoggedCloud> clouds;
  std::vector<LoggedImu> imu;
  std::optional<Pose> T_imu_lidar;
  std::vector<TimedPose> truth;
};

/// Nine seconds that start in full motion, with the LiDAR some way from the IMU.
inline TestLog make_test_log(const Pose& T_imu_lidar) {
  const BoxRoom room{
      {Vec3(-6, -5, 0), Vec3(11, 7, 4)},
      {{Vec3(2, 3.5, 0), Vec3(3, 4.5, 4)}, {Vec3(6, -4, 0), Vec3(8, -2, 2)}, {Vec3(-5, 2, 0), Vec3(-3, 5, 1)}}};
  TestSensors sensors{swing({0, 0, 1.5}, {5, 1, 0.5}, 9), {.T_body_lidar = T_imu_lidar, .columns = 128, .rings = 16}};
  TestLog log;
  for (int step = 1; step <= 1800; ++step) {
    const double time_s = 4 + step * TestSensors::kImuPeriodS;
    const Time stamp = time_at(kLogStartS) + duration_of(time_s);
    const ImuSample sample = sensors.imu(time_s);
    log.imu.push_back({stamp, stamp, sample.angular_velocity, sample.acceleration});
    log.truth.push_back({stamp, sensors.path(time_s) * T_imu_lidar});
    if (step % 20 != 0) continue;
    LoggedCloud& logged = log.clouds.emplace_back(LoggedCloud{stamp - duration_of(0.1), stamp});
    for (const LidarPoint& point : sensors.scan(room, time_s).points) {
      logged.cloud.positions.push_back(point.position);
      logged.cloud.times.push_back(point.offset_s);
    }
  }
  return log;
}

inline TestLog clean_log() {
  static const TestLog kLog = make_test_log(Pose::Identity());
  return kLog;
}

template <class Value>
Track<Value> track_over(const char* name, const std::vector<Value>& values) {
  return {name, values.size(), [&values]() -> Stream<Value> {
            return [&values, next = 0U]() mutable {
              return next < values.size() ? std::optional(values[next++]) : std::nullopt;
            };
          }};
}

inline ReplayRecord replay_log(const TestLog& log, std::vector<std::string> overrides = {}) {
  Recording recording{.clouds = track_over("/points", log.clouds), .T_imu_lidar = log.T_imu_lidar};
  if (!log.imu.empty()) recording.imu = track_over("/imu", log.imu);
  overrides.emplace_back("sphere_map.samples=10");
  Warnings warnings;
  return replay_recording(recording, "log", {overrides, log.truth}, warnings);
}

/// Also without alignment: the world starts at the LiDAR, and is level.
inline void expect_true_path(const ReplayRecord& replay, LocalizationMethod method, double most_rms_m = 0.02) {
  EXPECT_EQ(replay.localization, method);
  EXPECT_LT(replay.error.value().rms_m, most_rms_m);
  for (const ReplayRecord::Scan& scan : replay.scans) EXPECT_NEAR(scan.T_world_lidar.translation().z(), 0.2, 0.5);
}

template <class Value>
void lose(std::vector<Value>& values, double from_s, double to_s) {
  std::erase_if(values, [&](const Value& value) {
    const double time_s = seconds(value.stamp) - kLogStartS;
    return time_s > from_s && time_s < to_s;
  });
}

}  // namespace myotis
