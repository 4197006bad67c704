#pragma once

#include <deque>
#include <functional>
#include <optional>

#include "myotis/core/random.h"
#include "myotis/core/rig.h"
#include "myotis/localization/lidar/scan_locator.h"
#include "myotis/localization/odometry_settings.h"
#include "myotis/localization/tracked_scan.h"

namespace myotis {

/// Follows the LiDAR without an accelerometer: each scan is matched to the map on planes and edges, and where that fits
/// poorly, to the scan before. An attitude tells how it turned during a scan and since the last, for as long as it
/// does so better than a steady turn would.
class LidarTracker {
 public:
  /// The LiDAR's, in any fixed frame, at an instant of its own clock; nothing where it is not known.
  using AttitudeLookup = std::function<std::optional<Quat>(Time)>;

  /// What is known by other means of the LiDAR's pose at mid-scan.
  struct Hint {
    std::optional<Vec3> position;
    std::optional<Quat> orientation;
  };

  /// The LiDAR is at `T_map_start` in the middle of the first scan. `planes` must outlive the tracker.
  LidarTracker(const OdometrySettings& settings, const Lidar& lidar, PlaneMap& planes, AttitudeLookup attitude_at,
               const Pose& T_map_start);

  /// Takes over from another tracker, which has put the `recent` scans among the planes.
  void resume(const LidarMotion& last, const std::deque<PlacedScan>& recent);
  /// Scans come in order. The velocity and the rates are means since the scan before.
  TrackedScan track(const LidarScan& scan, const Hint& hint, int sample_count);
  /// For the scan last tracked.
  void extend_map(const TrackedScan& tracked);

 private:
  PoseGuess predict(Time time, const Hint& hint) const;
  Quat steady_turn(double span_s) const;
  std::optional<Quat> attitude_turn(Time time) const;
  bool trusts_attitude() const;
  void judge_attitude(Time time, const Pose& T_map_lidar);
  LidarMotion motion_to(Time time, const Pose& T_map_lidar) const;
  Sweep sweep_of(const LidarScan& scan, const LidarMotion& motion) const;
  void deskew_first_scan(const LidarScan& second, const PoseGuess& predicted);
  TrackedScan locate(const LidarScan& scan, const std::vector<LidarPoint>& sample, const Hint& hint);

  OdometrySettings settings_;
  Lidar lidar_;
  AttitudeLookup attitude_at_;
  ScanLocator locator_;
  Random random_{1};
  LidarMotion last_;
  /// Between the last two scans; 0 while the speed is unknown.
  double last_span_s_ = 0;
  /// Kept until the second scan tells how the LiDAR moved during it.
  std::optional<LidarScan> first_;
  /// The usual errors of the two ways to predict a turn.
  double attitude_miss_ = 0;
  double steady_miss_ = 0;
  /// For how long some direction of travel has been open.
  double unheld_s_ = 0;
};

}  // namespace myotis
