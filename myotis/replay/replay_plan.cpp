#include "myotis/replay/replay_plan.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/localization/lidar/lidar_odometry.h"
#include "myotis/replay/scan_stream.h"

namespace myotis {
namespace {

ReplaySettings settings_for(const Recording& recording, const std::vector<std::string>& overrides,
                            const std::string& file, Warnings& warnings) {
  ReplaySettings defaults;
  ScanFilterSettings& filter = defaults.scan_filter;
  if (const auto intensity = dust_intensity_for(open_scans(recording, 0, warnings), filter.dust_intensity)) {
    filter.dust_intensity = *intensity;
  } else {
    filter.dust_intensity = -1;
  }
  return read_replay_settings(defaults, recording.settings, overrides, file);
}

/// The LiDAR's path by itself, at mid-scan, until it has turned enough to tell how the IMU is mounted.
std::vector<TimedPose> opening_path(const Recording& recording, const ReplaySettings& settings, Warnings& warnings) {
  constexpr Duration kStep = std::chrono::milliseconds(190);
  constexpr std::size_t kLeastSteps = 75;
  constexpr std::size_t kMostSteps = 750;
  constexpr double kEnoughTurn = 4;
  constexpr double kNoiseTurn = 0.005;
  LidarOdometry odometry(settings.odometry, settings.lidar, Pose::Identity());
  const Stream<LidarScan> scans = open_scans(recording, settings.sweep_s, warnings);
  std::vector<TimedPose> path;
  std::optional<TimedPose> last;
  double turned = 0;
  while (path.size() < (turned > kEnoughTurn ? kLeastSteps : kMostSteps)) {
    std::optional<LidarScan> scan = scans();
    if (!scan) break;
    filter_scan(*scan, settings.lidar, settings.scan_filter);
    const Time middle = scan->start + (scan->end - scan->start) / 2;
    if (last && middle <= last->time) continue;
    // The fix was carried on to the scan's end at the speed since the last scan; this takes it back.
    Pose pose = odometry.add_scan(*scan).fix.T_world_body;
    if (last)
      pose = interpolate(last->T_world_body, pose, seconds(middle - last->time) / seconds(scan->end - last->time));
    last = {middle, pose};
    if (!path.empty() && middle < path.back().time + kStep) continue;
    if (!path.empty()) {
      turned +=
          std::max(Quat(pose.linear()).angularDistance(Quat(path.back().T_world_body.linear())) - kNoiseTurn, 0.0);
    }
    path.push_back(*last);
  }
  return path;
}

/// The least turn that makes `up` point up.
Quat levelling(const Vec3& up) {
  const Vec3 axis = up.cross(Vec3::UnitZ());
  return exp_rotation(std::atan2(axis.norm(), up.z()) * (axis.norm() > 1e-9 ? axis.normalized() : Vec3::UnitX()));
}

/// In the LiDAR's frame at `time`; nothing if the attitudes start well after it or end before.
std::optional<Vec3> up_from_attitude(const Stream<ImuSample>& attitudes, Time time) {
  constexpr Duration kNear = std::chrono::seconds(2);
  std::optional<ImuSample> sample = attitudes();
  while (sample && sample->time < time) sample = attitudes();
  if (!sample || sample->time > time + kNear) return std::nullopt;
  return sample->attitude.conjugate() * Vec3::UnitZ();
}

}  // namespace

ReplayPlan plan_replay(const Recording& recording, const std::vector<std::string>& overrides, const std::string& file,
                       Warnings& warnings) {
  ReplayPlan plan{settings_for(recording, overrides, file, warnings)};
  ReplaySettings& settings = plan.settings;
  const std::optional<LidarScan> first = open_scans(recording, 0, warnings)();
  if (!first) {
    throw InputError(fmt::format("{}: none of its {} scans can be used; mend this:\n  {}", file, recording.clouds.count,
                                 fmt::join(warnings.texts(), "\n  ")));
  }
  std::optional<ImuCalibration> imu;
  if (recording.imu) {
    imu = settings.T_world_start ? ImuCalibration::as_logged(recording)
                                 : calibrate_imu(recording, opening_path(recording, settings, warnings), warnings);
  }
  const bool feels_gravity = imu && imu->up;
  Vec3 up = feels_gravity ? *imu->up : Vec3::UnitZ();
  if (!settings.localization)
    settings.localization = feels_gravity ? LocalizationMethod::kInertial : LocalizationMethod::kLidar;
  if (settings.localization == LocalizationMethod::kInertial && !feels_gravity) {
    if (recording.settings.empty()) {
      throw InputError(fmt::format("{}: has no IMU that can be used; leave localization=inertial out\n  {}", file,
                                   fmt::join(warnings.texts(), "\n  ")));
    }
    settings.localization = LocalizationMethod::kLidar;
  }

  if (recording.attitude && settings.localization == LocalizationMethod::kLidar) {
    plan.motion_source = recording.attitude->name;
    plan.motion = open_imu(*recording.attitude, {}, warnings);
    const std::optional<Vec3> told = up_from_attitude(open_imu(*recording.attitude, {}, warnings), first->start);
    if (told) up = *told;
    if (!told)
      warnings.add(plan.motion_source + ": has no row at the first scan's time; check that it is on the same clock");
  } else if (imu) {
    plan.motion_source = recording.imu->name;
    plan.motion = open_imu(*recording.imu, *imu, warnings);
    plan.gyro_bias = imu->gyro_bias;
    settings.lidar.T_body_lidar.translation() = imu->lidar_in_body;
  }
  const Pose T_world_lidar = make_pose(Vec3::Zero(), levelling(up));
  plan.T_world_start = settings.T_world_start.value_or(T_world_lidar * settings.lidar.T_body_lidar.inverse());
  return plan;
}

}  // namespace myotis
