#include "myotis/replay/replay_plan.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/registration/rotations.h"
#include "myotis/replay/imu_calibration.h"
#include "myotis/replay/opening.h"

namespace myotis {
namespace {

constexpr double kUnknownLeverArmM = 0.3;
constexpr double kUnknownImuGainSigma = 0.03;

ReplaySettings settings_for(const Recording& recording, const std::vector<std::string>& overrides,
                            const std::string& file, Warnings& warnings) {
  ReplaySettings defaults;
  ScanFilterSettings& filter = defaults.scan_filter;
  const auto scans = [stream = open_scans(recording, 0, {}, warnings)]() -> std::optional<LidarScan> {
    std::optional<ReplayScan> next = stream();
    return next ? std::optional(std::move(next->scan)) : std::nullopt;
  };
  filter.dust_intensity = dust_intensity_for(scans, filter.dust_intensity).value_or(-1);
  if (!recording.T_imu_lidar) defaults.odometry.mount_sigma_m = kUnknownLeverArmM;
  if (recording.settings.empty()) defaults.odometry.imu_gain_sigma = kUnknownImuGainSigma;
  return read_replay_settings(defaults, recording.settings, overrides, file);
}

PointTiming timing_for(const Recording& recording, const ReplaySettings& settings, Warnings& warnings) {
  using Kind = PointTiming::Kind;
  const PointTiming timing = best_point_timing(recording, settings, warnings);
  warnings.add(fmt::format("{}: the points have no usable times; {}", recording.clouds.name,
                           timing.kind == Kind::kInstant   ? "each scan is taken at one instant"
                           : timing.kind == Kind::kByOrder ? "recovered from their order"
                                                           : "recovered from their azimuths"));
  return timing;
}

std::optional<ImuCalibration> imu_for(const Recording& recording, const ReplayPlan& plan, Warnings& warnings) {
  if (!recording.imu) return std::nullopt;
  const ImuCalibration logged{.clock_offset = duration_of(plan.settings.odometry.clock_offset_s),
                              .T_imu_lidar = recording.T_imu_lidar.value_or(Pose::Identity())};
  if (plan.settings.T_world_start) return logged;
  return calibrate_imu(recording, logged, opening_path(recording, plan.settings, plan.timing, warnings), warnings);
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
  const std::optional<ReplayScan> first = open_scans(recording, 0, {}, warnings)();
  if (!first) {
    throw InputError(fmt::format("{}: none of its {} scans can be used; mend this:\n  {}", file, recording.clouds.count,
                                 fmt::join(warnings.texts(), "\n  ")));
  }
  if (first->untimed) plan.timing = timing_for(recording, settings, warnings);
  const std::optional<ImuCalibration> imu = imu_for(recording, plan, warnings);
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

  OdometryConfig& odometry = plan.odometry;
  odometry = {.settings = settings.odometry,
              .lidar = settings.lidar,
              .method = *settings.localization,
              .starts_at_rest = settings.T_world_start.has_value()};
  if (recording.attitude && settings.localization == LocalizationMethod::kLidar) {
    plan.motion_source = recording.attitude->name;
    plan.motion = open_imu(*recording.attitude, {}, warnings);
    const std::optional<Vec3> told = up_from_attitude(open_imu(*recording.attitude, {}, warnings), first->scan.start);
    if (told) up = *told;
    if (!told)
      warnings.add(plan.motion_source + ": has no row at the first scan's time; check that it is on the same clock");
  } else if (imu) {
    plan.motion_source = recording.imu->name;
    plan.motion = open_imu(*recording.imu, imu->conversion, warnings);
    plan.imu_clock_shift = imu->conversion.clock_shift;
    odometry.settings.clock_offset_s = seconds(imu->clock_offset);
    odometry.lidar.T_body_lidar = imu->T_imu_lidar;
    odometry.gyro_bias = imu->conversion.gyro_bias.value_or(Vec3::Zero());
    odometry.gyro_gain = imu->conversion.gyro_gain;
  }
  const Pose T_world_lidar = make_pose(Vec3::Zero(), levelling(up));
  odometry.T_world_start = settings.T_world_start.value_or(T_world_lidar * odometry.lidar.T_body_lidar.inverse());
  return plan;
}

}  // namespace myotis
