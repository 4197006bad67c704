#pragma once

#include <gtest/gtest.h>

#include <set>

#include "myotis/localization/odometry.h"
#include "tests/localization/test_flight.h"

namespace myotis {

inline BoxRoom test_hall() {
  return {Box(Vec3(-6, -5, 0), Vec3(14, 5, 4)),
          {Box(Vec3(2, 2, 0), Vec3(3, 3, 4)), Box(Vec3(7, -4, 0), Vec3(9, -2, 2))}};
}

/// Carries the odometry along a path, and keeps its worst errors. It is told the rig as that is at first.
struct OdometryFlight {
  explicit OdometryFlight(BoxRoom world = test_hall(), TestSensors rig = {swing({0, 0, 1}, {10, 0, 1}, 8)},
                          const OdometrySettings& settings = {}, bool at_rest = true)
      : room(std::move(world)),
        sensors(std::move(rig)),
        odometry({.settings = settings,
                  .lidar = sensors.lidar,
                  .T_world_start = sensors.path(TestSensors::kScanPeriodS / 2),
                  .starts_at_rest = at_rest}) {
    odometry.add_imu(sensors.imu(0));
  }

  double now_s() const { return ticks * TestSensors::kImuPeriodS; }

  LidarScan next_scan() {
    for (int i = 0; i < 20; ++i) {
      ++ticks;
      ImuSample sample = source == ImuSource::kSensor ? sensors.imu(now_s()) : sensors.stand_in(now_s());
      if (spoil_imu) spoil_imu(sample);
      odometry.add_imu(sample, source);
    }
    LidarScan scan = sensors.scan(room, now_s() - scan_delay_s);
    scan.start += duration_of(lidar_clock_s);
    scan.end += duration_of(lidar_clock_s);
    return scan;
  }

  void add(const LidarScan& scan, ScanUse use = ScanUse::kMatchAndMap) {
    last = odometry.add_scan(scan, use);
    ASSERT_EQ(last.fix.time, scan.end + last.fix.lidar.clock_offset);
    const Pose T_true_believed = sensors.path(seconds(last.fix.time)).inverse() * last.fix.T_world_body;
    ASSERT_TRUE(T_true_believed.matrix().allFinite());
    error_m = T_true_believed.translation().norm();
    worst_m = std::max(worst_m, error_m);
    worst_deg = std::max(worst_deg, degrees(log_rotation(Quat(T_true_believed.linear())).norm()));
    doubts.insert(last.fix.doubt);
    ever_lost |= last.fix.lost;
    if (last.keyframe) keyframes.push_back(*last.keyframe);
  }

  void fly_until(double time_s) {
    while (now_s() < time_s) add(next_scan());
  }

  BoxRoom room;
  TestSensors sensors;
  Odometry odometry;
  ImuSource source = ImuSource::kSensor;
  std::function<void(ImuSample&)> spoil_imu;
  /// Added to the scans' stamps.
  double lidar_clock_s = 0;
  /// From a scan's true end until it is added.
  double scan_delay_s = 0;
  int ticks = 0;
  OdometryResult last;
  double error_m = 0;
  double worst_m = 0;
  double worst_deg = 0;
  std::set<SensorDoubt> doubts;
  bool ever_lost = false;
  std::vector<Keyframe> keyframes;
};

}  // namespace myotis
