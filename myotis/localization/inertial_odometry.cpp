#include "myotis/localization/inertial_odometry.h"

#include "myotis/localization/error_state_filter.h"
#include "myotis/localization/plane_map.h"
#include "myotis/localization/scan_matching.h"
#include "myotis/localization/scan_sample.h"
#include "myotis/localization/sweep.h"

namespace myotis {
namespace {

constexpr Duration kRest = std::chrono::seconds(1);

// A LiDAR at rest hits the same spots again and again, which would only add weight to them.
constexpr int kScansMappedAtRest = 10;
constexpr double kNewViewShiftM = 0.03;
constexpr double kNewViewTurn = radians(0.3);

}  // namespace

class InertialOdometry::Pipeline {
 public:
  Pipeline(const OdometrySettings& settings, const Lidar& lidar, const Pose& T_world_start)
      : settings_(settings),
        lidar_(lidar),
        filter_(settings, InertialState::at_rest(T_world_start)),
        map_(settings.cell_m, settings.range_sigma_m) {}

  void add_imu(const ImuSample& sample, ImuSource source) {
    if (imu_.empty()) rest_end_ = sample.time + kRest;
    if (!imu_.add(sample, source)) return;
    if (sample.time <= rest_end_ && source == ImuSource::kSensor) filter_.rest(sample);
    predict_to(sample.time - ImuHistory::kLength);
  }

  OdometryResult add_scan(const LidarScan& scan, ScanUse use) {
    const Time middle = scan.start + (scan.end - scan.start) / 2;
    const bool at_rest = middle <= rest_end_;
    const bool usable = !imu_.empty() && middle > last_middle_ && (at_rest || middle > filter_.state().time);
    predict_to(scan.start);
    InertialState at_start = filter_.state();
    at_start.time = scan.start;
    const Sweep sweep(at_start, imu_, scan.end, lidar_.T_body_lidar);

    // The update is made at mid-scan, where errors of de-skewing cancel.
    predict_to(middle);
    ScanMatch match = unmatched(filter_.scan_prior());
    if (usable) {
      const std::vector<LidarPoint> sample = sample_scan(scan, lidar_, settings_.points_per_scan, random_);
      last_middle_ = middle;
      if (!at_rest) {
        match = match_scan(place(sample, sweep), map_, filter_.scan_prior());
        filter_.update(match.correction, match.covariance);
      }
      if (use == ScanUse::kMatchAndMap && !sample.empty() && is_new_view()) extend_map(place(sample, sweep));
    }

    const InertialState& body = filter_.state();
    OdometryResult result{.points = sweep.deskew(scan.points, body.orientation, body.position),
                          .sensor_origin = body.pose() * lidar_.T_body_lidar.translation()};
    predict_to(scan.end);
    result.fix = current_fix(match);
    return result;
  }

  std::size_t map_bytes() const { return map_.bytes(); }

 private:
  void predict_to(Time time) {
    if (time > filter_.state().time) filter_.predict(imu_.steps(filter_.state().time, time));
  }

  PlacedScan place(const std::vector<LidarPoint>& points, const Sweep& sweep) const {
    const InertialState& body = filter_.state();
    return {.body = body.position,
            .sensor = (body.orientation * lidar_.T_body_lidar.translation()).cast<float>(),
            .points = sweep.deskew(points, body.orientation, Vec3::Zero())};
  }

  bool is_new_view() const {
    const InertialState& body = filter_.state();
    return scans_mapped_ < kScansMappedAtRest || (body.position - last_mapped_.position).norm() > kNewViewShiftM ||
           body.orientation.angularDistance(last_mapped_.orientation) > kNewViewTurn;
  }

  void extend_map(const PlacedScan& scan) {
    map_.insert(scan);
    last_mapped_ = filter_.state();
    ++scans_mapped_;
  }

  OdometryFix current_fix(const ScanMatch& match) const {
    const InertialState& body = filter_.state();
    return {.time = body.time,
            .T_world_body = body.pose(),
            .velocity = body.velocity,
            .gyro_bias = body.gyro_bias,
            .accelerometer_bias = body.accelerometer_bias,
            .inliers = match.inliers,
            .degenerate_directions = match.degenerate_directions,
            .position_sigma_m = filter_.position_sigma_m()};
  }

  OdometrySettings settings_;
  Lidar lidar_;
  ImuHistory imu_;
  ErrorStateFilter filter_;
  PlaneMap map_;
  Random random_{1};
  Time rest_end_;
  Time last_middle_ = Time::min();
  InertialState last_mapped_;
  int scans_mapped_ = 0;
};

InertialOdometry::InertialOdometry(const OdometrySettings& settings, const Lidar& lidar, const Pose& T_world_start)
    : pipeline_(std::make_unique<Pipeline>(settings, lidar, T_world_start)) {}

InertialOdometry::~InertialOdometry() = default;

void InertialOdometry::add_imu(const ImuSample& sample, ImuSource source) { pipeline_->add_imu(sample, source); }

OdometryResult InertialOdometry::add_scan(const LidarScan& scan, ScanUse use) { return pipeline_->add_scan(scan, use); }

std::size_t InertialOdometry::map_bytes() const { return pipeline_->map_bytes(); }

}  // namespace myotis
