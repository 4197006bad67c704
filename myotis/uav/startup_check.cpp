#include "myotis/uav/startup_check.h"

#include <fmt/format.h>

#include <utility>

#include "myotis/sensing/rig_check.h"

namespace myotis {
namespace {

constexpr int kRestingImuSamples = 100;

}  // namespace

void StartupCheck::judge(std::string_view sensor, const std::string& flaw) {
  if (!over() && !flaw.empty()) refusal_ = fmt::format("take-off refused: {}: {}", sensor, flaw);
}

void StartupCheck::add(const ImuSample& sample) {
  if (imu_samples_ == kRestingImuSamples || !(sample.acceleration + sample.angular_velocity).allFinite()) return;
  force_sum_ += sample.acceleration;
  turn_sum_radps_ += sample.angular_velocity.norm();
  if (++imu_samples_ == kRestingImuSamples) {
    judge("IMU", resting_imu_flaw(force_sum_ / imu_samples_, turn_sum_radps_ / imu_samples_));
  }
}

void StartupCheck::add(const LidarScan& scan, Time now) {
  judge("LiDAR", stamp_flaw(now - scan.end, kMostScanDelay));
  if (over() || imu_samples_ < kRestingImuSamples || std::exchange(mount_judged_, true)) return;
  judge("LiDAR", lidar_mount_flaw(scan, rig_, force_sum_));
}

void StartupCheck::add_depth_stamp(Time stamp, Time now) {
  judge("depth camera", stamp_flaw(now - stamp, kMostDepthDelay));
}

void StartupCheck::add_colour_stamp(Time stamp, Time now) {
  judge("colour camera", stamp_flaw(now - stamp, kMostColourDelay));
}

}  // namespace myotis
