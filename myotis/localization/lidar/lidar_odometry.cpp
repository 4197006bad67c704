#include "myotis/localization/lidar/lidar_odometry.h"

#include "myotis/localization/lidar/attitude_history.h"
#include "myotis/localization/lidar/scan_locator.h"
#include "myotis/localization/scan_sample.h"
#include "myotis/localization/sweep.h"

namespace myotis {
namespace {

constexpr std::size_t kRoughPoints = 400;
constexpr std::size_t kLeastScanPoints = 30;

// What may change between two scans.
constexpr double kUsualAccelerationMps2 = 3;
constexpr double kUsualTurnRadps = 0.5;
constexpr double kLongestBlindTurnS = 2;
constexpr double kAttitudeSigma = 0.02;
constexpr double kLeastPredictionSigmaM = 0.02;
constexpr double kMostPredictionSigmaM = 2;
/// A rate of turn is forgotten within about this time.
constexpr double kTurnMemoryS = 0.3;

// At rest the same spots are hit again and again, and would fill the map's cells.
constexpr int kFirstScansMapped = 5;
constexpr double kFreshViewShiftM = 0.05;
constexpr double kFreshViewTurn = radians(1);

}  // namespace

/// The body in the middle of a scan, where the errors of de-skewing cancel.
struct ScanMotion {
  Time time;
  Pose T_world_body = Pose::Identity();
  /// Means since the scan before, which lies `span_s` back. The rates are in the body's frame.
  Vec3 velocity = Vec3::Zero();
  Vec3 rates = Vec3::Zero();
  double span_s = 0;
  std::optional<Quat> attitude;

  Quat orientation() const { return Quat(T_world_body.linear()); }
};

class LidarOdometry::Pipeline {
 public:
  Pipeline(const OdometrySettings& settings, const Lidar& lidar, const Pose& T_world_start)
      : points_per_scan_(settings.points_per_scan),
        lidar_(lidar),
        locator_(settings),
        last_{.time = Time::min(), .T_world_body = T_world_start} {}

  void add_attitude(Time time, const Quat& attitude) { attitudes_.add(time, attitude); }

  OdometryResult add_scan(const LidarScan& scan, ScanUse use, const std::optional<Vec3>& expected_position) {
    const Time middle = scan.start + (scan.end - scan.start) / 2;
    if (middle <= last_.time) return result_for(scan, last_.time, {});
    const std::vector<LidarPoint> sample = sample_scan(scan, lidar_, 2 * points_per_scan_, random_);

    FeatureAlignment match;
    if (locator_.empty()) {
      last_ = {.time = middle, .T_world_body = last_.T_world_body, .attitude = attitudes_.at(middle)};
    } else {
      PoseGuess predicted = predict(middle);
      if (expected_position) predicted.T_world_body.translation() = *expected_position;
      const std::vector<LidarPoint> matched =
          sample_scan(scan, lidar_, points_per_scan_ / (locator_.on_planes() ? 4 : 2), random_);
      const auto deskewed = [&](const std::vector<LidarPoint>& points, const ScanMotion& motion) {
        return sweep_of(scan, motion).deskew(points, Quat::Identity(), Vec3::Zero());
      };
      ScanMotion motion = motion_to(middle, predicted.T_world_body);
      match = locator_.locate_roughly(deskewed(evenly_picked(matched, kRoughPoints), motion), predicted,
                                      last_.T_world_body);
      motion = motion_to(middle, match.T_world_body);
      match = locator_.refine(deskewed(matched, motion), match.T_world_body, predicted);
      motion = motion_to(middle, match.T_world_body);
      last_ = motion_to(
          middle, locator_.polished(deskewed(evenly_picked(sample, points_per_scan_), motion), match.T_world_body));
    }
    if (use == ScanUse::kMatchAndMap && sample.size() >= kLeastScanPoints) extend_map(scan, sample);
    return result_for(scan, scan.end, match);
  }

 private:
  PoseGuess predict(Time time) const {
    const double span_s = seconds(time - last_.time);
    // A long silence may be a gap, or a halt during which a recorder of keyframes kept none.
    const double moving_s = std::min(span_s, std::max(1.5 * last_.span_s, 1.0));
    const std::optional<Quat> attitude = attitudes_.at(time);
    // An attitude that fell silent in between may have missed a turn.
    const bool turn_known =
        attitude && last_.attitude && (span_s < 1.5 || attitudes_.at(last_.time + (time - last_.time) / 2));
    const Quat turn = turn_known ? last_.attitude->conjugate() * *attitude
                                 : exp_rotation(last_.rates * span_s * std::exp(-span_s / kTurnMemoryS / 2));
    // The speed at the start is unknown.
    const double doubt_s = last_.span_s > 0 ? span_s : std::max(span_s, 0.5);
    return {make_pose(last_.T_world_body.translation() + moving_s * last_.velocity,
                      (last_.orientation() * turn).normalized()),
            kAttitudeSigma + (turn_known ? 0 : kUsualTurnRadps * std::min(span_s, kLongestBlindTurnS)),
            std::min(kLeastPredictionSigmaM + kUsualAccelerationMps2 / 2 * square(doubt_s), kMostPredictionSigmaM)};
  }

  ScanMotion motion_to(Time time, const Pose& T_world_body) const {
    const double span_s = seconds(time - last_.time);
    return {.time = time,
            .T_world_body = T_world_body,
            .velocity = (T_world_body.translation() - last_.T_world_body.translation()) / span_s,
            .rates = log_rotation(last_.orientation().conjugate() * Quat(T_world_body.linear())) / span_s,
            .span_s = span_s,
            .attitude = attitudes_.at(time)};
  }

  /// For a time within the motion's scan.
  Pose pose_at(const ScanMotion& motion, Time time) const {
    const double ahead_s = seconds(time - motion.time);
    const std::optional<Quat> attitude = motion.attitude ? attitudes_.at(time) : std::nullopt;
    const Quat turn = attitude ? motion.attitude->conjugate() * *attitude : exp_rotation(ahead_s * motion.rates);
    return make_pose(motion.T_world_body.translation() + ahead_s * motion.velocity, motion.orientation() * turn);
  }

  Sweep sweep_of(const LidarScan& scan, const ScanMotion& motion) const {
    return {[&](Time time) { return pose_at(motion, time); }, scan, lidar_.T_body_lidar};
  }

  void extend_map(const LidarScan& scan, const std::vector<LidarPoint>& sample) {
    const Pose moved = T_world_mapped_.inverse() * last_.T_world_body;
    if (scans_mapped_ >= kFirstScansMapped && moved.translation().norm() < kFreshViewShiftM &&
        log_rotation(Quat(moved.linear())).norm() < kFreshViewTurn) {
      return;
    }
    locator_.remember(last_.T_world_body.translation(),
                      sweep_of(scan, last_).deskew(sample, last_.orientation(), Vec3::Zero()));
    T_world_mapped_ = last_.T_world_body;
    ++scans_mapped_;
  }

  OdometryResult result_for(const LidarScan& scan, Time time, const FeatureAlignment& match) const {
    return {.fix = {.time = time,
                    .T_world_body = pose_at(last_, time),
                    .velocity = last_.velocity,
                    .inliers = match.inliers,
                    .degenerate_directions = match.degenerate_directions,
                    .position_sigma_m = match.position_sigma_m,
                    .scan_share = match.scan_share},
            .points = sweep_of(scan, last_).deskew(scan.points, last_.orientation(), last_.T_world_body.translation()),
            .sensor_origin = last_.T_world_body * lidar_.T_body_lidar.translation()};
  }

  int points_per_scan_;
  Lidar lidar_;
  AttitudeHistory attitudes_;
  ScanLocator locator_;
  Random random_{1};
  ScanMotion last_;
  Pose T_world_mapped_ = Pose::Identity();
  int scans_mapped_ = 0;
};

LidarOdometry::LidarOdometry(const OdometrySettings& settings, const Lidar& lidar, const Pose& T_world_start)
    : pipeline_(std::make_unique<Pipeline>(settings, lidar, T_world_start)) {}

LidarOdometry::~LidarOdometry() = default;

void LidarOdometry::add_attitude(Time time, const Quat& attitude) { pipeline_->add_attitude(time, attitude); }

OdometryResult LidarOdometry::add_scan(const LidarScan& scan, ScanUse use,
                                       const std::optional<Vec3>& expected_position) {
  return pipeline_->add_scan(scan, use, expected_position);
}

}  // namespace myotis
