#include "myotis/localization/lidar/lidar_tracker.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "myotis/localization/scan_sample.h"

namespace myotis {
namespace {

constexpr std::size_t kRoughPoints = 400;
constexpr std::size_t kBlindPoints = 1200;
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
/// Over a longer span, the attitude must be known half-way too.
constexpr double kLongestUncheckedTurnS = 1.5;
constexpr double kMissMemory = 0.6;
/// How fast the speed strays along a direction that nothing holds.
constexpr double kUnheldAccelerationMps2 = 0.5;

Quat orientation_of(const LidarMotion& motion) { return Quat(motion.T_map_lidar.linear()); }

}  // namespace

LidarTracker::LidarTracker(const OdometrySettings& settings, const Lidar& lidar, PlaneMap& planes,
                           AttitudeLookup attitude_at, const Pose& T_map_start)
    : settings_(settings),
      lidar_(lidar),
      attitude_at_(std::move(attitude_at)),
      locator_(settings.range_sigma_m, planes),
      last_{.T_map_lidar = T_map_start} {}

void LidarTracker::resume(const LidarMotion& last, const std::deque<PlacedScan>& recent) {
  constexpr double kUsualSpanS = 0.1;
  for (const PlacedScan& scan : recent) locator_.add_features(scan);
  locator_.learn_usual_fit(kRoughPoints);
  last_ = last;
  last_span_s_ = kUsualSpanS;
  // The IMU is in doubt, or the other tracker would go on.
  attitude_miss_ = 2 * kAttitudeSigma;
}

Quat LidarTracker::steady_turn(double span_s) const {
  return exp_rotation(last_.rates * span_s * std::exp(-span_s / kTurnMemoryS / 2));
}

std::optional<Quat> LidarTracker::attitude_turn(Time time) const {
  const std::optional<Quat> before = attitude_at_(last_.time);
  const std::optional<Quat> now = attitude_at_(time);
  // An attitude that fell silent in between may have missed a turn.
  const bool unbroken =
      seconds(time - last_.time) < kLongestUncheckedTurnS || attitude_at_(last_.time + (time - last_.time) / 2);
  return before && now && unbroken ? std::optional(before->conjugate() * *now) : std::nullopt;
}

bool LidarTracker::trusts_attitude() const { return attitude_miss_ < 1.5 * steady_miss_ + kAttitudeSigma / 2; }

void LidarTracker::judge_attitude(Time time, const Pose& T_map_lidar) {
  const std::optional<Quat> told = attitude_turn(time);
  if (!told) return;
  const Quat turn = orientation_of(last_).conjugate() * Quat(T_map_lidar.linear());
  attitude_miss_ = std::lerp(turn.angularDistance(*told), attitude_miss_, kMissMemory);
  steady_miss_ = std::lerp(turn.angularDistance(steady_turn(seconds(time - last_.time))), steady_miss_, kMissMemory);
}

PoseGuess LidarTracker::predict(Time time, const Hint& hint) const {
  const double span_s = seconds(time - last_.time);
  // A long silence may be a gap, or a halt during which a recorder of keyframes kept none.
  const double moving_s = std::min(span_s, std::max(1.5 * last_span_s_, 1.0));
  const std::optional<Quat> told = trusts_attitude() ? attitude_turn(time) : std::nullopt;
  // The speed at the start is unknown.
  const double doubt_s = last_span_s_ > 0 ? span_s : std::max(span_s, 0.5);
  return {make_pose(hint.position.value_or(last_.T_map_lidar.translation() + moving_s * last_.velocity),
                    hint.orientation.value_or(orientation_of(last_) * told.value_or(steady_turn(span_s))).normalized()),
          kAttitudeSigma + (told || hint.orientation ? 0 : kUsualTurnRadps * std::min(span_s, kLongestBlindTurnS)),
          std::min(kLeastPredictionSigmaM + kUsualAccelerationMps2 / 2 * square(doubt_s), kMostPredictionSigmaM)};
}

LidarMotion LidarTracker::motion_to(Time time, const Pose& T_map_lidar) const {
  const double span_s = seconds(time - last_.time);
  return {time, T_map_lidar, (T_map_lidar.translation() - last_.T_map_lidar.translation()) / span_s,
          log_rotation(orientation_of(last_).conjugate() * Quat(T_map_lidar.linear())) / span_s};
}

Sweep LidarTracker::sweep_of(const LidarScan& scan, const LidarMotion& motion) const {
  if (scan.end == scan.start) return {};
  const bool told = trusts_attitude() && attitude_at_(scan.start) && attitude_at_(scan.end);
  const std::optional<Quat> at_middle = told ? attitude_at_(motion.time) : std::nullopt;
  const auto pose_at = [&](Time time) {
    const double ahead_s = seconds(time - motion.time);
    const std::optional<Quat> attitude = at_middle ? attitude_at_(time) : std::nullopt;
    const Quat turn = attitude ? at_middle->conjugate() * *attitude : exp_rotation(ahead_s * motion.rates);
    return make_pose(ahead_s * motion.velocity, orientation_of(motion) * turn);
  };
  return {pose_at, scan};
}

/// Two scans that are skewed alike tell the motion between them.
void LidarTracker::deskew_first_scan(const LidarScan& second, const PoseGuess& predicted) {
  const std::vector<Vec3f> points =
      sweep_of(second, {middle_of(second)}).deskew(evenly_picked(second.points, kRoughPoints));
  LidarMotion first =
      motion_to(middle_of(second), locator_.locate_roughly(points, predicted, last_.T_map_lidar).T_map_lidar);
  first.time = last_.time;
  first.T_map_lidar = last_.T_map_lidar;
  locator_.forget_features();
  locator_.add_features(placed_scan(first_->points, sweep_of(*first_, first), first.T_map_lidar));
}

TrackedScan LidarTracker::locate(const LidarScan& scan, const std::vector<LidarPoint>& sample, const Hint& hint) {
  const Time middle = middle_of(scan);
  const auto count = static_cast<std::size_t>(settings_.points_per_scan);
  const std::vector<LidarPoint> matched =
      sample_scan(scan, lidar_, settings_.points_per_scan / (locator_.on_planes() ? 4 : 2), random_);
  const PoseGuess predicted = predict(middle, hint);
  if (first_ && first_->end > first_->start) deskew_first_scan({scan.start, scan.end, matched}, predicted);
  first_.reset();
  const auto deskewed = [&](const std::vector<LidarPoint>& points, const Pose& T_map_lidar) {
    return sweep_of(scan, motion_to(middle, T_map_lidar)).deskew(points);
  };

  const std::vector<LidarPoint> rough =
      is_blind(predicted) ? evenly_picked(sample, kBlindPoints) : evenly_picked(matched, kRoughPoints);
  FeatureAlignment match =
      locator_.locate_roughly(deskewed(rough, predicted.T_map_lidar), predicted, last_.T_map_lidar);
  const std::optional<Pose> before_jump =
      locator_.review_leap(deskewed(rough, predicted.T_map_lidar), predicted, match);
  const Pose rough_pose = match.T_map_lidar;
  // The jump is no motion.
  if (before_jump) last_.T_map_lidar = rough_pose * before_jump->inverse() * last_.T_map_lidar;
  if (match.inliers > 0) judge_attitude(middle, match.T_map_lidar);
  match = locator_.refine(deskewed(matched, match.T_map_lidar), match.T_map_lidar, predicted);
  const bool fits = locator_.fits_map() && match.inliers > 0;
  const Pose polished = locator_.polished(deskewed(evenly_picked(sample, count), match.T_map_lidar), match.T_map_lidar);

  TrackedScan tracked{.motion = motion_to(middle, fits ? polished : predicted.T_map_lidar),
                      .covariance = match.covariance,
                      .inliers = fits ? match.inliers : 0,
                      .share_on_planes = locator_.share_on_planes(),
                      .degenerate_directions = std::move(match.degenerate_directions),
                      .scan_share = match.scan_share,
                      .contradicts_map = !fits};
  if (before_jump && fits) tracked.T_left_lidar = *before_jump * rough_pose.inverse() * polished;
  last_span_s_ = seconds(middle - last_.time);
  unheld_s_ = tracked.degenerate_directions.empty() ? 0 : unheld_s_ + last_span_s_;
  for (const Vec3& open : tracked.degenerate_directions) {
    tracked.covariance.bottomRightCorner<3, 3>() +=
        square(kUnheldAccelerationMps2 / 2 * square(unheld_s_)) * open * open.transpose();
  }
  return tracked;
}

TrackedScan LidarTracker::track(const LidarScan& scan, const Hint& hint, int sample_count) {
  std::vector<LidarPoint> sample;
  if (sample_count > 0) sample = sample_scan(scan, lidar_, 2 * sample_count, random_);
  if (sample.size() < kLeastScanPoints) sample.clear();

  TrackedScan tracked;
  if (locator_.empty()) {
    tracked.motion = {middle_of(scan), last_.T_map_lidar};
    first_ = {scan.start, scan.end, sample};
  } else {
    tracked = locate(sample.empty() ? LidarScan{scan.start, scan.end} : scan, sample, hint);
  }
  last_ = tracked.motion;
  tracked.sweep = sweep_of(scan, last_);
  tracked.placed = placed_scan(sample, tracked.sweep, last_.T_map_lidar);
  return tracked;
}

void LidarTracker::extend_map(const TrackedScan& tracked) {
  locator_.add_features(tracked.placed);
  // Planes never change, so they get no scan that may still be skewed.
  if (!first_) locator_.add_planes(tracked.placed);
}

}  // namespace myotis
