#include "myotis/localization/odometry.h"

#include <algorithm>
#include <bit>
#include <deque>
#include <utility>

#include "myotis/localization/inertial/benefit_of_doubt.h"
#include "myotis/localization/inertial/imu_probation.h"
#include "myotis/localization/inertial/inertial_tracker.h"
#include "myotis/localization/lidar/attitude_history.h"
#include "myotis/localization/lidar/lidar_tracker.h"
#include "myotis/localization/lidar/thrust_observer.h"
#include "myotis/localization/scan_watch.h"
#include "myotis/localization/world_frame.h"

namespace myotis {
namespace {

/// The filter bridges shorter faults of the gyro by itself.
constexpr Duration kLongestBridgedGap = std::chrono::milliseconds(80);
constexpr Duration kLongestBridgedClip = std::chrono::milliseconds(20);
/// The IMU is at fault if it misled this many of the last eight scans.
constexpr int kMostSurprises = 3;
/// The LiDAR overrules the IMU only if it puts this many times as many points on the map.
constexpr double kClearlyMoreOnMap = 1.15;
constexpr double kNearlyAsManyOnMap = 0.97;
/// Where too few points meet a plane, the IMU reckons on until it is this uncertain.
constexpr double kMostReckonedSigmaM = 0.3;
/// After so long without a scan, the IMU's guess is better than the last speed's.
constexpr Duration kLongScanGap = std::chrono::milliseconds(500);
/// After so long, it may have drifted so far that the walls ahead are not even matched.
constexpr Duration kLongReckoning = std::chrono::seconds(4);
/// The IMU needs sharp planes to match against.
constexpr double kLeastShareForImu = 0.1;
/// Planes seen at a slant form last. Until then, false ones can give the IMU a wrong speed before any direction is
/// open.
constexpr int kYoungMapScans = 40;
constexpr double kLeastShareOfYoungMap = 0.6;
/// Once it has taken over, its speed and biases have yet to be tried by so much travel.
constexpr double kImuTrialM = 3;
/// So many make a map for the LiDAR to go on from.
constexpr std::size_t kRecentScans = 10;

}  // namespace

class Odometry::Pipeline {
 public:
  explicit Pipeline(const OdometryConfig& config)
      : config_(config),
        planes_(config.settings.cell_m, config.settings.range_sigma_m),
        inertial_(config_, imu_, planes_),
        world_(config.T_world_start),
        last_{Time::min(), config.T_world_start * config.lidar.T_body_lidar},
        last_fix_{.T_world_body = config.T_world_start, .lidar = inertial_.filter().calibration()} {
    if (!uses_imu() || !config.starts_at_rest) start_lidar_tracker();
    probation_.begin(Time::min(), false);
  }

  void add_imu(const ImuSample& sample, ImuSource source) {
    if (!imu_.add(sample, source)) return;
    if (source == ImuSource::kSensor && imu_.latest().has_rates()) attitudes_.add(sample.time, sample.attitude);
    if (uses_imu()) inertial_.on_imu(sample.time);
    if (config_.has_thrust_model) thrust_observer_.add(sample);
  }

  OdometryResult add_scan(const LidarScan& scan, ScanUse use) {
    if (middle_of(scan) <= last_.time || (!lidar_ && !inertial_.can_track(scan))) return held_result(scan);

    const bool frozen = watch_.is_frozen(scan, last_);
    const TrackedScan tracked = track(scan, use, frozen ? 0 : config_.settings.points_per_scan);
    const bool lost = watch_.is_lost(tracked, !lidar_);
    if (tracked.T_left_lidar) take_jump_out(tracked);
    keyframes_.add_doubt(tracked.surprise_m);
    keyframes_.add(tracked.covariance, lost, plumb_line_to(tracked, lost));
    const std::optional<double> travel_m = use == ScanUse::kMatchAndMap ? watch_.admit_to_map(tracked) : std::nullopt;
    if (travel_m) extend_map(tracked, *travel_m);
    const Time time_before = std::exchange(last_, tracked.motion).time;

    OdometryResult result = result_of(scan, tracked);
    if (travel_m) result.keyframe = keyframe_of(tracked);
    result.fix.lost = lost;
    result.fix.doubt = frozen                    ? SensorDoubt::kLidarFrozen
                       : tracked.contradicts_map ? SensorDoubt::kLidarDisagrees
                                                 : imu_doubt_;
    last_fix_ = result.fix;
    if (lidar_ && uses_imu() && time_before > Time::min())
      review_imu(tracked, evident_imu_fault(time_before, scan.end));
    return result;
  }

  Time imu_time_of(Time lidar_stamp) const { return inertial_.imu_time_of(lidar_stamp); }
  std::size_t map_bytes() const { return planes_.bytes(); }

 private:
  bool uses_imu() const { return config_.method == LocalizationMethod::kInertial; }

  TrackedScan track(const LidarScan& scan, ScanUse use, int sample_count) {
    if (!lidar_ && !recent_.empty() && sample_count > 0) {
      imu_doubt_ = evident_imu_fault(last_.time, scan.end);
      if (imu_doubt_ != SensorDoubt::kNone) {
        start_lidar_tracker();
        probation_.begin(scan.end, false);
      }
    }
    if (lidar_) return lidar_->track(scan, thrust_hint(scan), sample_count);

    const bool reckoned_far = middle_of(scan) > last_.time + kLongReckoning;
    TrackedScan by_imu = inertial_.track(scan, use, sample_count);
    surprises_ = surprises_ << 1U | static_cast<unsigned>(inertial_.surprised());
    const bool keeps_misleading = inertial_.surprised() && std::popcount(surprises_) >= kMostSurprises;
    const bool doubtful = keeps_misleading || inertial_.fits_poorly() || reckoned_far || may_run_away(by_imu);
    if (recent_.empty() || use != ScanUse::kMatchAndMap || sample_count == 0 || !doubtful) return by_imu;
    return second_opinion(scan, std::move(by_imu), keeps_misleading ? kNearlyAsManyOnMap : kClearlyMoreOnMap);
  }

  bool may_run_away(const TrackedScan& by_imu) const {
    return trial_left_m_ > 0 && !by_imu.degenerate_directions.empty();
  }

  /// The LiDAR takes the lead if, alone, it puts `margin` times as many points on the map, or holds a direction in
  /// which the IMU would run away. Its features take in surfaces that are too young or too sparsely hit to be planes.
  TrackedScan second_opinion(const LidarScan& scan, TrackedScan by_imu, double margin) {
    const Pose& guess = by_imu.motion.T_map_lidar;
    LidarTracker::Hint hint;
    if (middle_of(scan) > last_.time + kLongScanGap) hint = {guess.translation(), Quat(guess.linear())};
    start_lidar_tracker();
    TrackedScan alone = lidar_->track(scan, hint, config_.settings.points_per_scan);
    const bool adrift = by_imu.contradicts_map || position_sigma_m(by_imu.covariance) > kMostReckonedSigmaM;
    const bool fits_better = by_imu.inliers == 0 ? adrift : alone.share_on_planes > margin * by_imu.share_on_planes;
    if (alone.contradicts_map || !alone.degenerate_directions.empty() || !(fits_better || may_run_away(by_imu))) {
      lidar_.reset();
      return by_imu;
    }
    if (fits_better) imu_doubt_ = SensorDoubt::kImuDisagrees;
    probation_.begin(scan.end, fits_better);
    return alone;
  }

  /// Between two instants of the LiDAR's clock.
  SensorDoubt evident_imu_fault(Time from, Time to) const {
    Duration silent{};
    Duration clipped{};
    // The filter has used up the samples that are too old for the history.
    const Time first = std::max(imu_time_of(from), inertial_.filter().state().time);
    for (const ImuStep& step : imu_.steps(first, imu_time_of(to))) {
      if (step.faults.frozen && !step.guessed) return SensorDoubt::kImuFrozen;
      if (step.guessed) silent += step.span;
      if (step.faults.gyro_clipped) clipped += step.span;
    }
    if (imu_.empty() || silent > kLongestBridgedGap) return SensorDoubt::kImuSilent;
    return clipped > kLongestBridgedClip ? SensorDoubt::kGyroClipped : SensorDoubt::kNone;
  }

  void start_lidar_tracker() {
    const auto attitude_at = [this](Time time) -> std::optional<Quat> {
      const LidarCalibration mount = inertial_.filter().calibration();
      const std::optional<Quat> body = attitudes_.at(time + mount.clock_offset);
      return body ? std::optional(*body * Quat(mount.T_body_lidar.linear())) : std::nullopt;
    };
    lidar_.emplace(config_.settings, config_.lidar, planes_, attitude_at, last_.T_map_lidar);
    if (!recent_.empty()) lidar_->resume(last_, recent_);
  }

  void review_imu(const TrackedScan& tracked, SensorDoubt fault) {
    if (fault != SensorDoubt::kNone) {
      imu_doubt_ = fault;
      probation_.begin(tracked.motion.time, false);
      return;
    }
    if (tracked.contradicts_map) return;
    const InertialState& state = inertial_.filter().state();
    const LidarCalibration mount = inertial_.filter().calibration();
    const std::optional<GyroFit> fit = probation_.review(
        tracked, imu_,
        {mount.clock_offset, Quat(mount.T_body_lidar.linear()), state.gyro_bias, state.gyro_gain.mean()});
    const double needed_share = watch_.scans_mapped() < kYoungMapScans ? kLeastShareOfYoungMap : kLeastShareForImu;
    if (!fit || tracked.share_on_planes < needed_share) return;
    inertial_.recalibrate(fit->R_body_lidar, fit->clock_offset);
    inertial_.resume(tracked.motion);
    lidar_.reset();
    imu_doubt_ = SensorDoubt::kNone;
    surprises_ = 0;
    trial_left_m_ = kImuTrialM;
  }

  LidarTracker::Hint thrust_hint(const LidarScan& scan) const {
    const std::optional<Vec3> body = thrust_observer_.position_at(imu_time_of(middle_of(scan)));
    if (!body) return {};
    const Pose& T_body_lidar = config_.lidar.T_body_lidar;
    return {*body + last_.T_map_lidar.linear() * T_body_lidar.linear().transpose() * T_body_lidar.translation()};
  }

  void extend_map(const TrackedScan& tracked, double travel_m) {
    if (lidar_) {
      lidar_->extend_map(tracked);
    } else {
      inertial_.extend_map(tracked, travel_m);
      trial_left_m_ -= travel_m;
    }
    if (!uses_imu()) return;
    recent_.push_back(tracked.placed);
    if (recent_.size() > kRecentScans) recent_.pop_front();
  }

  void take_jump_out(const TrackedScan& tracked) {
    constexpr double kUnknownShare = 0.15;
    const Pose& now = tracked.motion.T_map_lidar;
    // The keyframes' frame stays upright.
    PoseCorrection back = correction_between(now, *tracked.T_left_lidar);
    back.head<2>().setZero();
    T_unbroken_map_ = T_unbroken_map_ * corrected(now, back) * now.inverse();
    keyframes_.add_doubt(kUnknownShare * back.tail<3>().norm());
  }

  /// In the keyframes' frame. The position follows the planes nearby, so the attitude must too, however they lean.
  Pose unbroken_pose_of(const LidarMotion& motion) const {
    return T_unbroken_map_ * (lidar_ ? motion.T_map_lidar : inertial_.filter().in_map_nearby(motion.T_map_lidar));
  }

  PlumbLine plumb_line_to(const TrackedScan& tracked, bool lost) {
    const ErrorStateFilter& filter = inertial_.filter();
    const PlumbLineMeter::Motion now{Quat(unbroken_pose_of(tracked.motion).linear()),
                                     T_unbroken_map_.linear() * tracked.motion.velocity};
    const auto before = std::exchange(plumbed_, lidar_ || lost ? std::nullopt : std::optional(now));
    if (!before || !plumbed_) return {};
    return plumb_lines_.measure(*before, now, imu_.steps(imu_time_of(last_.time), imu_time_of(tracked.motion.time)),
                                filter.state(), Quat(filter.calibration().T_body_lidar.linear()));
  }

  Pose keyframes_in_world() const { return world_.pose_of_map() * T_unbroken_map_.inverse(); }

  std::optional<Keyframe> keyframe_of(const TrackedScan& tracked) {
    std::optional<Keyframe> keyframe = keyframes_.pick(tracked.motion.time, unbroken_pose_of(tracked.motion));
    if (!keyframe) return std::nullopt;
    keyframe->T_odom_map = keyframes_in_world();
    keyframe->R_world_map = Quat(world_.pose_of_map().linear());
    const Eigen::Matrix3f R_lidar_map = tracked.motion.T_map_lidar.linear().transpose().cast<float>();
    keyframe->points.reserve(tracked.placed.points.size());
    for (const Vec3f& point : tracked.placed.points) keyframe->points.emplace_back(R_lidar_map * point);
    return keyframe;
  }

  /// The LiDAR's start is fixed in the map. The world is tied to the body's start where that was told.
  Pose update_world(const ErrorStateFilter& filter, const LidarMotion& motion) {
    Pose T_map_start = config_.T_world_start;
    if (config_.starts_at_rest)
      T_map_start = T_map_start * config_.lidar.T_body_lidar * filter.calibration().T_body_lidar.inverse();
    return world_.update(motion.time, T_map_start, filter.state().gravity, motion.T_map_lidar.translation());
  }

  OdometryResult result_of(const LidarScan& scan, const TrackedScan& tracked) {
    const ErrorStateFilter filter = with_benefit_of_doubt(inertial_.filter(), config_);
    const InertialState& state = filter.state();
    const LidarCalibration mount = filter.calibration();
    LidarMotion motion = tracked.motion;
    if (!lidar_) {
      motion.T_map_lidar = filter.lidar_pose(inertial_.state_by(filter, motion.time));
      motion.velocity = inertial_.state_by(filter, scan.end).velocity;
    }
    const Pose T_world_map = update_world(filter, motion);
    OdometryResult result{.T_world_lidar = T_world_map * motion.T_map_lidar, .T_world_map = keyframes_in_world()};
    result.points = tracked.sweep.deskew(scan.points, result.T_world_lidar);
    result.fix = {.time = scan.end + mount.clock_offset,
                  .T_world_body = result.T_world_lidar * tracked.sweep.T_mid_end() * mount.T_body_lidar.inverse(),
                  .velocity = T_world_map.linear() * motion.velocity,
                  .gyro_bias = state.gyro_bias,
                  .accelerometer_bias = state.accelerometer_bias,
                  .gyro_gain = state.gyro_gain,
                  .accelerometer_gain = state.accelerometer_gain,
                  .lidar = mount,
                  .inliers = tracked.inliers,
                  .share_on_planes = tracked.share_on_planes,
                  .degenerate_directions = tracked.degenerate_directions,
                  .position_sigma_m = position_sigma_m(tracked.covariance),
                  .scan_share = tracked.scan_share};
    for (Vec3& direction : result.fix.degenerate_directions) direction = T_world_map.linear() * direction;
    if (config_.has_thrust_model) result.fix = thrust_observer_.completed(result.fix, imu_time_of(middle_of(scan)));
    return result;
  }

  OdometryResult held_result(const LidarScan& scan) const {
    OdometryResult result{.fix = last_fix_, .T_world_lidar = last_fix_.T_world_body * last_fix_.lidar.T_body_lidar};
    result.fix.inliers = 0;
    result.T_world_map = keyframes_in_world();
    result.points = Sweep().deskew(scan.points, result.T_world_lidar);
    return result;
  }

  OdometryConfig config_;
  ImuHistory imu_;
  AttitudeHistory attitudes_;
  ThrustObserver thrust_observer_;
  PlaneMap planes_;
  std::deque<PlacedScan> recent_;
  InertialTracker inertial_;
  /// Only while it leads.
  std::optional<LidarTracker> lidar_;
  ImuProbation probation_;
  SensorDoubt imu_doubt_ = SensorDoubt::kNone;
  /// A bit for each of the last eight scans.
  std::uint8_t surprises_ = 0;
  double trial_left_m_ = 0;
  ScanWatch watch_;
  /// To the keyframes' frame.
  Pose T_unbroken_map_ = Pose::Identity();
  KeyframePicker keyframes_;
  PlumbLineMeter plumb_lines_;
  /// At the last scan, if the IMU led.
  std::optional<PlumbLineMeter::Motion> plumbed_;
  WorldFrame world_;
  LidarMotion last_;
  OdometryFix last_fix_;
};

Odometry::Odometry(const OdometryConfig& config) : pipeline_(std::make_unique<Pipeline>(config)) {}

Odometry::~Odometry() = default;

void Odometry::add_imu(const ImuSample& sample, ImuSource source) { pipeline_->add_imu(sample, source); }

OdometryResult Odometry::add_scan(const LidarScan& scan, ScanUse use) { return pipeline_->add_scan(scan, use); }

Time Odometry::imu_time_of(Time lidar_stamp) const { return pipeline_->imu_time_of(lidar_stamp); }

std::size_t Odometry::map_bytes() const { return pipeline_->map_bytes(); }

}  // namespace myotis
