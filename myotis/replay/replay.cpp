#include "myotis/replay/replay.h"

#include <fmt/format.h>

#include <ctime>

#include "myotis/localization/inertial/imu_comparison.h"
#include "myotis/mission/world_model.h"
#include "myotis/replay/odometry_warnings.h"
#include "myotis/replay/replay_plan.h"
#include "myotis/replay/scan_stream.h"
#include "myotis/replay/trajectory_error.h"

namespace myotis {
namespace {

/// A position that is more uncertain, relative to the map nearby, counts as lost.
constexpr double kMostTrustedSigmaM = 1;

/// Gives the CPU time since it was made or last asked.
class CpuStopwatch {
 public:
  float lap_ms() {
    const std::clock_t before = std::exchange(last_, std::clock());
    return 1000.0F * static_cast<float>(last_ - before) / CLOCKS_PER_SEC;
  }

 private:
  std::clock_t last_ = std::clock();
};

UavConfig mapping_config(const ReplaySettings& settings) {
  UavConfig config;
  config.settings.dense_map = settings.dense_map;
  config.settings.sphere_map = settings.sphere_map;
  return config;
}

class ReplayPipeline {
 public:
  explicit ReplayPipeline(const ReplayPlan& plan)
      : plan_(plan), config_(mapping_config(plan.settings)), odometry_(plan.odometry), world_(config_) {}

  void add(ReplayScan next, ReplayRecord& record) {
    LidarScan& scan = next.scan;
    const ReplaySettings& settings = plan_.settings;
    // With samples from later on, the odometry can follow a clock that steps either way.
    add_motion_until(odometry_.imu_time_of(scan.end) + ImuComparison::kReach);
    CpuStopwatch stopwatch;
    const ScanReport report = filter_scan(scan, settings.lidar, settings.scan_filter);
    // Fog shows between neighbouring rays, which are known only where strays can be found.
    const bool in_fog = report.in_fog && settings.scan_filter.drop_strays;
    OdometryResult result = odometry_.add_scan(scan, in_fog ? ScanUse::kMatchOnly : ScanUse::kMatchAndMap);
    const float localization_ms = stopwatch.lap_ms();

    const OdometryFix& fix = result.fix;
    const bool lost = fix.lost || fix.position_sigma_m > kMostTrustedSigmaM;
    const Vec3 origin = result.T_world_lidar.translation();
    if (fix.doubt != SensorDoubt::kLidarFrozen && !fix.lost) {
      world_.dense.reveal(origin, config_.rig.airframe.radius_m);
      world_.add(
          LocalizedScan{.time = scan.end, .origin = origin, .points = std::move(result.points), .in_fog = in_fog}, {});
      if (sphere_updates_.due(scan.end)) world_.spheres.update(origin);
    }

    const bool open = !fix.degenerate_directions.empty() && (fix.inliers > 0 || has_matched_);
    has_matched_ |= fix.inliers > 0;
    record.dust_points += report.dust;
    record.keyframes += static_cast<std::size_t>(result.keyframe.has_value());
    record.scans.push_back({next.shown, next.untimed ? result.T_world_lidar : fix.T_world_body * fix.lidar.T_body_lidar,
                            localization_ms, stopwatch.lap_ms(), fix.inliers, open, lost, fix.doubt});
    if (plan_.odometry.method == LocalizationMethod::kInertial) {
      record.calibration = fix;
      record.calibration->lidar.clock_offset -= plan_.imu_clock_shift;
    }
  }

  MapRecord map() const { return world_.record(); }

 private:
  void add_motion_until(Time time) {
    for (; next_sample_ && next_sample_->time <= time; next_sample_ = plan_.motion()) odometry_.add_imu(*next_sample_);
  }

  const ReplayPlan& plan_;
  UavConfig config_;
  Odometry odometry_;
  WorldModel world_;
  Interval sphere_updates_{std::chrono::milliseconds(500)};
  std::optional<ImuSample> next_sample_ = plan_.motion();
  bool has_matched_ = false;
};

}  // namespace

ReplayRecord replay_recording(const Recording& recording, const std::filesystem::path& name,
                              const ReplayOptions& options, Warnings& warnings) {
  const ReplayPlan plan = plan_replay(recording, options.overrides, name.string(), warnings);
  ReplayRecord record{.title = (name.has_filename() ? name : name.parent_path()).filename().string(),
                      .lidar_source = recording.clouds.name,
                      .motion_source = plan.motion_source,
                      .localization = *plan.settings.localization,
                      .scans_logged = recording.clouds.count};
  ReplayPipeline pipeline(plan);
  const Stream<ReplayScan> scans = open_scans(recording, plan.settings.sweep_s, plan.timing, warnings);
  while (std::optional<ReplayScan> scan = scans()) {
    if (!record.scans.empty() && scan->shown <= record.scans.back().time) continue;
    pipeline.add(std::move(*scan), record);
    if (options.on_progress) options.on_progress(record);
    if (options.stop && options.stop()) {
      warnings.add(fmt::format("interrupted after {} of {} scans", record.scans.size(), record.scans_logged));
      break;
    }
  }
  record.map = pipeline.map();
  tell_odometry_troubles(record, warnings);
  record.error = trajectory_error(record.scans, options.truth);
  if (!options.truth.empty() && !record.error) {
    warnings.add(
        fmt::format("the truth ({:.1f} to {:.1f} s) has poses for fewer than three scans ({:.1f} to {:.1f} s); put "
                    "both on one clock",
                    seconds(options.truth.front().time), seconds(options.truth.back().time),
                    seconds(record.scans.front().time), seconds(record.scans.back().time)));
  }
  record.warnings = warnings.texts();
  return record;
}

}  // namespace myotis
