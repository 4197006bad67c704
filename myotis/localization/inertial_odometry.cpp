#include "myotis/localization/inertial_odometry.h"

#include "myotis/localization/error_state_filter.h"
#include "myotis/localization/plane_map.h"
#include "myotis/localization/revisit.h"
#include "myotis/localization/scan_matching.h"
#include "myotis/localization/scan_sample.h"
#include "myotis/localization/sweep.h"

namespace myotis {
namespace {

constexpr Duration kStartRest = std::chrono::seconds(1);
constexpr Duration kRevisitCheckPeriod = std::chrono::milliseconds(500);
/// With a smaller share of the matched points on their planes, the IMU has led the pose astray.
constexpr double kLostInlierShare = 0.3;

// A LiDAR at rest hits the same spots again and again, which would only add weight to them.
constexpr int kScansMappedAtRest = 10;
constexpr double kNewViewShiftM = 0.03;
constexpr double kNewViewTurn = radians(0.3);

}  // namespace

class InertialOdometry::Pipeline {
 public:
  Pipeline(const OdometrySettings& settings, const Lidar& lidar, const Pose& T_world_start)
      : points_per_scan_(settings.points_per_scan),
        lidar_(lidar),
        filter_(settings, InertialState::at_rest(T_world_start)),
        map_(settings.cell_m, settings.range_sigma_m),
        last_mapped_(filter_.state()) {}

  void add_imu(const ImuSample& sample, ImuSource source) {
    if (imu_.empty() && rest_end_ != Time::min()) rest_end_ = sample.time + kStartRest;
    if (!imu_.add(sample, source)) return;
    if (sample.time <= rest_end_) filter_.rest(sample.time, imu_.latest());
    predict_to(sample.time - ImuHistory::kLength);
  }

  OdometryResult add_scan(const LidarScan& scan, ScanUse use) {
    const Time middle = scan.start + (scan.end - scan.start) / 2;
    const bool at_rest = middle <= rest_end_;
    const bool usable = !imu_.empty() && (at_rest ? filter_.state().time <= rest_end_ : middle > filter_.state().time);
    if (usable && !at_rest) predict_to(scan.start);
    const Sweep sweep(filter_.state(), imu_, scan, lidar_.T_body_lidar);

    ScanMatch match = unmatched(filter_.scan_prior());
    if (usable) {
      const std::vector<LidarPoint> sample =
          at_rest ? sample_at_rest(scan) : sample_scan(scan, lidar_, points_per_scan_, random_);
      if (!at_rest) {
        // At mid-scan the errors of de-skewing cancel.
        predict_to(middle);
        if (revisit_check_.due(middle)) lock_on_to_old_map(sample, sweep);
        match = correct(sample, sweep, use);
      }
      if (use == ScanUse::kMatchAndMap && !sample.empty() && is_new_view()) extend_map(sample, sweep, match);
    }

    const InertialState& body = filter_.state();
    OdometryResult result{.points = sweep.deskew(scan.points, body.orientation, body.position),
                          .sensor_origin = body.pose() * lidar_.T_body_lidar.translation()};
    if (usable && !at_rest) predict_to(scan.end);
    result.fix = fix_from(match, at_rest && usable ? scan.end : body.time);
    return result;
  }

  void resume(const InertialState& state) {
    rest_end_ = Time::min();
    filter_.restart(state);
  }

  std::size_t map_bytes() const { return map_.bytes(); }

 private:
  void predict_to(Time time) {
    if (time > filter_.state().time) filter_.predict(imu_.steps(filter_.state().time, time));
  }

  /// Deals the rays out among the first scans, as three spots that are hit over and over would pass for a plane.
  std::vector<LidarPoint> sample_at_rest(const LidarScan& scan) {
    constexpr int kShares = kScansMappedAtRest / 2;
    std::vector<LidarPoint> sample = sample_scan(scan, lidar_, kShares * points_per_scan_, random_);
    std::erase_if(sample, [this](const LidarPoint&) { return random_.index(kShares) != 0; });
    return sample;
  }

  PlacedScan place(const std::vector<LidarPoint>& sample, const Sweep& sweep, const Quat& orientation) const {
    return {.body = filter_.state().position,
            .sensor = (orientation * lidar_.T_body_lidar.translation()).cast<float>(),
            .points = sweep.deskew(sample, orientation, Vec3::Zero())};
  }

  void lock_on_to_old_map(const std::vector<LidarPoint>& sample, const Sweep& sweep) {
    if (const auto offset = offset_to_old_map(place(sample, sweep, filter_.orientation_in_map()), map_)) {
      filter_.change_map(*offset);
    }
  }

  ScanMatch correct(const std::vector<LidarPoint>& sample, const Sweep& sweep, ScanUse use) {
    const PlacedScan placed = place(sample, sweep, filter_.orientation_in_map());
    ScanMatch match = match_scan(placed, map_, filter_.scan_prior());
    if (use == ScanUse::kMatchAndMap && match.inliers < kLostInlierShare * match.matches) {
      filter_.doubt();
      match = match_scan(placed, map_, filter_.scan_prior());
    }
    filter_.update(match.correction, match.covariance);
    return match;
  }

  bool is_new_view() const {
    const InertialState& body = filter_.state();
    return scans_mapped_ < kScansMappedAtRest || (body.position - last_mapped_.position).norm() > kNewViewShiftM ||
           body.orientation.angularDistance(last_mapped_.orientation) > kNewViewTurn;
  }

  void extend_map(const std::vector<LidarPoint>& sample, const Sweep& sweep, const ScanMatch& match) {
    const InertialState& body = filter_.state();
    map_.insert(place(sample, sweep, body.orientation));
    filter_.on_map_extended(match.covariance, (body.position - last_mapped_.position).norm());
    last_mapped_ = body;
    ++scans_mapped_;
  }

  OdometryFix fix_from(const ScanMatch& match, Time time) const {
    const InertialState& body = filter_.state();
    return {.time = time,
            .T_world_body = body.pose(),
            .velocity = body.velocity,
            .gyro_bias = body.gyro_bias,
            .accelerometer_bias = body.accelerometer_bias,
            .inliers = match.inliers,
            .degenerate_directions = match.degenerate_directions,
            .position_sigma_m = filter_.position_sigma_m()};
  }

  int points_per_scan_;
  Lidar lidar_;
  ImuHistory imu_;
  ErrorStateFilter filter_;
  PlaneMap map_;
  Random random_{1};
  Time rest_end_;
  Interval revisit_check_{kRevisitCheckPeriod};
  InertialState last_mapped_;
  int scans_mapped_ = 0;
};

InertialOdometry::InertialOdometry(const OdometrySettings& settings, const Lidar& lidar, const Pose& T_world_start)
    : pipeline_(std::make_unique<Pipeline>(settings, lidar, T_world_start)) {}

InertialOdometry::~InertialOdometry() = default;

void InertialOdometry::add_imu(const ImuSample& sample, ImuSource source) { pipeline_->add_imu(sample, source); }

OdometryResult InertialOdometry::add_scan(const LidarScan& scan, ScanUse use) { return pipeline_->add_scan(scan, use); }

void InertialOdometry::resume(const InertialState& state) { pipeline_->resume(state); }

std::size_t InertialOdometry::map_bytes() const { return pipeline_->map_bytes(); }

}  // namespace myotis
