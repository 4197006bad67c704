#include "myotis/replay/replay_pipeline.h"

#include <ctime>
#include <utility>

#include "myotis/localization/inertial/imu_comparison.h"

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

}  // namespace

ReplayPipeline::ReplayPipeline(ReplayPlan plan, Slam& slam, NodeId number)
    : plan_(std::move(plan)),
      config_(mapping_config(plan_.settings)),
      odometry_(std::make_unique<Odometry>(plan_.odometry)),
      slam_(slam),
      track_(slam, number, plan_.settings.slam, number == 1),
      world_(config_) {}

void ReplayPipeline::add(ReplayScan next, ReplayRecord& record) {
  LidarScan& scan = next.scan;
  const ReplaySettings& settings = plan_.settings;
  // With samples from later on, the odometry can follow a clock that steps either way.
  add_motion_until(odometry_->imu_time_of(scan.end) + ImuComparison::kReach);
  CpuStopwatch stopwatch;
  const ScanReport report = filter_scan(scan, settings.lidar, settings.scan_filter);
  // Fog shows between neighbouring rays, which are known only where strays can be found.
  const bool in_fog = report.in_fog && settings.scan_filter.drop_strays;
  OdometryResult result = odometry_->add_scan(scan, in_fog ? ScanUse::kMatchOnly : ScanUse::kMatchAndMap);

  const OdometryFix& fix = result.fix;
  ReplayRecord::Scan& noted = record.scans.emplace_back(ReplayRecord::Scan{
      .time = next.shown,
      .T_world_lidar = next.untimed ? result.T_world_lidar : fix.T_world_body * fix.lidar.T_body_lidar,
      .localization_ms = stopwatch.lap_ms(),
      .inliers = fix.inliers,
      .degenerate = !fix.degenerate_directions.empty() && (fix.inliers > 0 || has_matched_),
      .lost = fix.lost || fix.position_sigma_m > kMostTrustedSigmaM,
      .doubt = fix.doubt});
  has_matched_ |= fix.inliers > 0;
  record.dust_points += report.dust;
  record.keyframes += static_cast<std::size_t>(result.keyframe.has_value());
  if (plan_.odometry.method == LocalizationMethod::kInertial) {
    record.calibration = fix;
    record.calibration->lidar.clock_offset -= plan_.imu_clock_shift;
  }

  close_loops(result, noted);
  noted.slam_ms = stopwatch.lap_ms();
  map(std::move(result), scan.end, in_fog);
  noted.mapping_ms = stopwatch.lap_ms();
}

void ReplayPipeline::add_motion_until(Time time) {
  for (; next_sample_ && next_sample_->time <= time; next_sample_ = plan_.motion()) odometry_->add_imu(*next_sample_);
}

void ReplayPipeline::close_loops(const OdometryResult& result, const ReplayRecord::Scan& scan) {
  track_.add_to_path({scan.time, result.T_world_map.inverse() * scan.T_world_lidar});
  bool anchor_added = false;
  if (std::optional<Keyframe> keyframe = result.keyframe) {
    // The path keeps the recording's stamps, also where a step of its clock was taken out.
    keyframe->time = scan.time;
    anchor_added = track_.add(*keyframe);
  }
  if (slam_.step(scan.time) || anchor_added) world_.follow(track_.anchors());
}

void ReplayPipeline::map(OdometryResult result, Time time, bool in_fog) {
  if (result.fix.doubt == SensorDoubt::kLidarFrozen || result.fix.lost) return;
  const Vec3 origin = result.T_world_lidar.translation();
  world_.dense.reveal(origin, config_.rig.airframe.radius_m);
  world_.add(LocalizedScan{.time = time, .origin = origin, .points = std::move(result.points), .in_fog = in_fog}, {});
  if (sphere_updates_.due(time)) world_.spheres.update(origin);
}

void ReplayPipeline::end() {
  odometry_.reset();
  plan_.motion = {};
  track_.finish();
  slam_.catch_up();
}

void ReplayPipeline::complete(ReplayRecord& record) {
  record.slam = track_.record();
  world_.follow(track_.anchors());
  record.map = world_.record();
}

}  // namespace myotis
