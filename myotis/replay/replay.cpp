#include "myotis/replay/replay.h"

#include <fmt/format.h>

#include <ctime>

#include "myotis/mission/world_model.h"
#include "myotis/replay/replay_localizer.h"
#include "myotis/replay/replay_plan.h"
#include "myotis/replay/scan_stream.h"
#include "myotis/replay/trajectory_error.h"

namespace myotis {
namespace {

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
      : plan_(plan),
        config_(mapping_config(plan.settings)),
        localizer_(plan.settings, plan.T_world_start, plan.gyro_bias),
        world_(config_) {}

  void add(LidarScan scan, ReplayRecord& record) {
    const ReplaySettings& settings = plan_.settings;
    add_motion_until(scan.end);
    CpuStopwatch stopwatch;
    const ScanReport report = filter_scan(scan, settings.lidar, settings.scan_filter);
    // Fog shows between neighbouring rays, which are known only where strays can be found.
    const bool in_fog = report.in_fog && settings.scan_filter.drop_strays;
    OdometryResult result = localizer_.add(scan, in_fog ? ScanUse::kMatchOnly : ScanUse::kMatchAndMap);
    const float localization_ms = stopwatch.lap_ms();

    world_.dense.reveal(result.sensor_origin, config_.rig.airframe.radius_m);
    world_.add(
        LocalizedScan{
            .time = scan.end, .origin = result.sensor_origin, .points = std::move(result.points), .in_fog = in_fog},
        {});
    if (sphere_updates_.due(scan.end)) world_.spheres.update(result.sensor_origin);

    const OdometryFix& fix = result.fix;
    const bool lost_or_open = !fix.degenerate_directions.empty() && (fix.inliers > 0 || has_matched_);
    has_matched_ |= fix.inliers > 0;
    record.dust_points += report.dust;
    record.scans.push_back({scan.end, fix.T_world_body * settings.lidar.T_body_lidar, localization_ms,
                            stopwatch.lap_ms(), fix.inliers, lost_or_open});
  }

  void finish(ReplayRecord& record, Warnings& warnings) const {
    record.map = world_.record();
    if (localizer_.bridged_gap()) warnings.add(plan_.motion_source + ": has gaps; the LiDAR alone led through them");
    if (!has_matched_ && record.scans.size() > 1) {
      warnings.add(
          "no scan matched the ones before, so the path is a guess; check that the points are in metres, in the "
          "LiDAR's frame");
    }
  }

 private:
  /// Up to the first sample at or after `time`.
  void add_motion_until(Time time) {
    while (motion_time_ < time) {
      const std::optional<ImuSample> sample = plan_.motion();
      motion_time_ = sample ? sample->time : Time::max();
      if (sample) localizer_.add(*sample);
    }
  }

  const ReplayPlan& plan_;
  UavConfig config_;
  ReplayLocalizer localizer_;
  WorldModel world_;
  Interval sphere_updates_{std::chrono::milliseconds(500)};
  Time motion_time_ = Time::min();
  bool has_matched_ = false;
};

void tell_scan_gaps(const ReplayRecord& record, Warnings& warnings) {
  constexpr double kLeastGapS = 1;
  constexpr double kLeastGapPeriods = 5;
  const double usual_s = record.elapsed_s(record.scans.back()) / static_cast<double>(record.scans.size());
  for (std::size_t i = 1; i < record.scans.size(); ++i) {
    const double gap_s = seconds(record.scans[i].time - record.scans[i - 1].time);
    if (gap_s < std::max(kLeastGapS, kLeastGapPeriods * usual_s)) continue;
    warnings.add(fmt::format("{}: no scan for {:.1f} s, from {:.1f} s on; check the path there", record.lidar_source,
                             gap_s, record.elapsed_s(record.scans[i - 1])));
  }
}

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
  const Stream<LidarScan> scans = open_scans(recording, plan.settings.sweep_s, warnings);
  while (std::optional<LidarScan> scan = scans()) {
    if (!record.scans.empty() && scan->end <= record.scans.back().time) continue;
    pipeline.add(std::move(*scan), record);
    if (options.on_progress) options.on_progress(record);
    if (options.stop && options.stop()) {
      warnings.add(fmt::format("interrupted after {} of {} scans", record.scans.size(), record.scans_logged));
      break;
    }
  }
  pipeline.finish(record, warnings);
  tell_scan_gaps(record, warnings);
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
