#pragma once

#include "myotis/core/random.h"
#include "myotis/localization/inertial/edge_map.h"
#include "myotis/localization/inertial/error_state_filter.h"
#include "myotis/localization/inertial/reflectivity_map.h"
#include "myotis/localization/odometry.h"
#include "myotis/localization/scan_matching.h"
#include "myotis/localization/tracked_scan.h"

namespace myotis {

/// Follows the LiDAR through a map of planes with an iterated error-state Kalman filter, which the IMU drives.
class InertialTracker {
 public:
  /// Its arguments must outlive it.
  InertialTracker(const OdometryConfig& config, const ImuHistory& imu, PlaneMap& map);

  /// The history has a new sample.
  void on_imu(Time time);
  /// False for a scan from before the filter's time.
  bool can_track(const LidarScan& scan) const;
  /// With `sample_count` 0 it only reckons on.
  TrackedScan track(const LidarScan& scan, ScanUse use, int sample_count);
  /// For the scan last tracked, which lies `travel_m` from the one last mapped.
  void extend_map(const TrackedScan& tracked, double travel_m);
  /// Goes on from where the LiDAR alone has led.
  void resume(const LidarMotion& motion);
  void recalibrate(const Quat& R_body_lidar, Duration clock_offset) { filter_.recalibrate(R_body_lidar, clock_offset); }

  /// The last scan lay much further from the IMU's prediction than noise explains.
  bool surprised() const { return surprised_; }
  /// The last scan has far fewer of its points on the map than is usual.
  bool fits_poorly() const { return fits_poorly_; }
  const ErrorStateFilter& filter() const { return filter_; }
  Time imu_time_of(Time lidar_stamp) const { return lidar_stamp + filter_.calibration().clock_offset; }
  /// The body at an instant of the LiDAR's clock, by this tracker's filter or a variant of it.
  InertialState state_by(const ErrorStateFilter& filter, Time lidar_stamp) const;

 private:
  /// What a scan shows besides planes.
  struct Marks {
    std::vector<ReflectivitySample> reflectivity;
    std::vector<EdgeSighting> edges;
  };

  /// A scan matched from one prior, and the filter after it.
  struct Attempt {
    ErrorStateFilter filter;
    ScanMatch match;
    Marks marks;
    /// The square of the correction, in sigmas of the prior.
    double surprise = 0;
  };

  InertialState state_at(Time lidar_stamp) const { return state_by(filter_, lidar_stamp); }
  Sweep sweep_by(const ErrorStateFilter& filter, const LidarScan& scan) const;
  PlacedScan place(const std::vector<LidarPoint>& sample, const Sweep& sweep, Time middle) const;
  ImuStep mean_reading(Time lidar_stamp) const;
  Vec3 mean_rates(Time lidar_stamp) const;
  PoseMatrix sweep_noise(const LidarScan& scan) const;
  std::vector<LidarPoint> sample_at_rest(const LidarScan& scan, int sample_count);
  Attempt attempt(ErrorStateFilter filter, const LidarScan& scan, const std::vector<LidarPoint>& sample,
                  const Sweep& sweep, const std::optional<Excitation>& excitation) const;
  Marks marks_of(const LidarScan& scan, const std::vector<LidarPoint>& sample, const Sweep& sweep,
                 const PoseCorrection& correction) const;
  void hold_open_directions(Marks& marks, ScanMatch& match) const;
  ScanMatch correct(const LidarScan& scan, const std::vector<LidarPoint>& sample, ScanUse use);
  Excitation excitation_of(const LidarScan& scan);
  void predict_to(Time time);
  bool is_at_rest(const LidarScan& scan) const { return imu_time_of(middle_of(scan)) <= rest_end_; }

  const OdometryConfig& config_;
  const ImuHistory& imu_;
  PlaneMap& map_;
  ReflectivityMap reflectivity_map_;
  EdgeMap edge_map_;
  /// Of the last scan, if its planes left a direction open.
  Marks marks_;
  ErrorStateFilter filter_;
  Random random_{1};
  bool started_ = false;
  Time rest_end_ = Time::min();
  Interval revisit_check_;
  bool changed_map_ = false;
  PoseMatrix match_covariance_ = PoseMatrix::Zero();
  /// Of the points that have a plane in their cell.
  double usual_inlier_share_ = 0;
  bool speed_known_ = true;
  bool surprised_ = false;
  bool fits_poorly_ = false;
  /// Of the scan before.
  Vec3 last_rates_ = Vec3::Zero();
  InertialState last_state_;
  std::optional<Vec3> usual_force_;
};

}  // namespace myotis
