#pragma once

#include <optional>

#include "myotis/localization/tracked_scan.h"

namespace myotis {

/// Judges the scans: whether they are fresh, still find their place, and belong in the map. Call each function once a
/// scan, in the order given.
class ScanWatch {
 public:
  /// The scan repeats the one before, although the LiDAR was moving when that came.
  bool is_frozen(const LidarScan& scan, const LidarMotion& last);
  /// With an IMU to reckon on, the pose outlasts a few scans that fit nowhere.
  bool is_lost(const TrackedScan& tracked, bool has_imu);
  /// If the scan is to be mapped: how far it lies from the last that was.
  std::optional<double> admit_to_map(const TrackedScan& tracked);
  int scans_mapped() const { return scans_mapped_; }

 private:
  /// The sum of some of the last scan's points.
  Vec3f fingerprint_ = Vec3f::Zero();
  bool frozen_ = false;
  std::optional<Time> contradicted_since_;
  Pose T_map_mapped_ = Pose::Identity();
  int scans_mapped_ = 0;
};

}  // namespace myotis
