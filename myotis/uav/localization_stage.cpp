#include "myotis/uav/localization_stage.h"

#include "myotis/sensing/open_air.h"
#include "myotis/sensing/scan_filter.h"

namespace myotis {

void LocalizationStage::step(Time now) {
  while (const auto imu = mail_.imu_for_odometry.take(now)) odometry_.add_imu(imu->sample, imu->source);
  while (std::optional<LidarScan> scan = mail_.scans.take(now)) localize(std::move(*scan));
}

void LocalizationStage::localize(LidarScan scan) {
  // Passing nothing on makes a LiDAR that gives no usable returns count as silent.
  constexpr std::size_t kLeastReturns = 30;
  const ScanReport report = filter_scan(scan, config_.rig.lidar, config_.settings.scan_filter);
  if (scan.points.size() < kLeastReturns) return;

  OdometryResult result = odometry_.add_scan(scan, report.in_fog ? ScanUse::kMatchOnly : ScanUse::kMatchAndMap);
  const Time available = scan.end + config_.odometry_latency;
  mail_.fixes.post(available, result.fix);
  std::vector<Vec3f> air;
  if (open_air_.due(scan.end)) air = open_air(scan, config_.rig.lidar, result.points, result.sensor_origin);
  mail_.localized_scans.post(available, {scan.end, result.sensor_origin, std::move(result.points), std::move(air), report.in_fog});
}

}  // namespace myotis
