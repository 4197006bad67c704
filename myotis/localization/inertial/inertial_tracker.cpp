#include "myotis/localization/inertial/inertial_tracker.h"

#include <utility>

#include "myotis/localization/revisit.h"
#include "myotis/localization/scan_sample.h"
#include "myotis/sensing/vertical_edges.h"

namespace myotis {
namespace {

constexpr Duration kStartRest = std::chrono::seconds(1);
constexpr Duration kRevisitCheckPeriod = std::chrono::milliseconds(500);
/// The span over which rates are averaged, and that a scan without times may have taken.
constexpr Duration kUsualSweep = std::chrono::milliseconds(100);
constexpr double kUsualRangeM = 5;
constexpr double kUsualForceMemory = 0.95;
constexpr double kSweepBendS = 0.01;

/// With a smaller share of the matched points on their planes, the scan does not fit the map.
constexpr double kLostInlierShare = 0.3;
constexpr int kLeastContradictingPoints = 200;
/// Of the usual share; with less, the IMU may have led the pose astray.
constexpr double kPoorFitShare = 0.8;
constexpr double kUsualShareMemory = 0.9;
constexpr double kClearlyMoreInliers = 1.15;
/// A correction is a surprise if it is both this many sigmas and this long.
constexpr double kSurpriseSigmas = 12;
constexpr double kLeastSurpriseM = 0.04;
/// A scan is matched again if what it taught changes its own de-skewing by this much.
constexpr double kResweepM = 0.02;
constexpr double kKnownSpeedSigmaMps = 0.05;

InertialState start_state(const OdometryConfig& config) {
  InertialState state = InertialState::at_rest(config.T_world_start);
  state.gyro_bias = config.gyro_bias;
  state.gyro_gain.setConstant(config.gyro_gain);
  return state;
}

double speed_sigma_mps(const ErrorStateFilter& filter) {
  return std::sqrt(filter.covariance().diagonal().segment<3>(error_state::kVelocity).maxCoeff());
}

double inlier_share(const ScanMatch& match) { return match.inliers / std::max<double>(match.matches, 1); }

}  // namespace

InertialTracker::InertialTracker(const OdometryConfig& config, const ImuHistory& imu, PlaneMap& map)
    : config_(config),
      imu_(imu),
      map_(map),
      filter_(config.settings, start_state(config), config.lidar.T_body_lidar, config.starts_at_rest),
      revisit_check_(kRevisitCheckPeriod),
      last_state_(filter_.state()) {}

void InertialTracker::on_imu(Time time) {
  if (config_.starts_at_rest && !std::exchange(started_, true)) rest_end_ = time + kStartRest;
  if (time <= rest_end_) filter_.rest(time, imu_.latest());
  if (started_) predict_to(time - ImuHistory::kLength);
}

bool InertialTracker::can_track(const LidarScan& scan) const {
  const Time filter_time = filter_.state().time;
  return started_ && (is_at_rest(scan) ? filter_time <= rest_end_ : imu_time_of(scan.end) + kUsualSweep > filter_time);
}

void InertialTracker::predict_to(Time time) {
  if (time > filter_.state().time) filter_.predict(imu_.steps(filter_.state().time, time));
}

InertialState InertialTracker::state_by(const ErrorStateFilter& filter, Time lidar_stamp) const {
  const Time time = lidar_stamp + filter.calibration().clock_offset;
  return filter.state().time <= rest_end_ ? filter.state() : imu_.reckoned(filter.state(), time);
}

Sweep InertialTracker::sweep_by(const ErrorStateFilter& filter, const LidarScan& scan) const {
  const Duration clock_offset = filter.calibration().clock_offset;
  InertialState state = filter.state();
  const auto follow = [&](Time time) {
    state = imu_.reckoned(state, time + clock_offset);
    return filter.lidar_pose(state);
  };
  return {follow, scan};
}

PlacedScan InertialTracker::place(const std::vector<LidarPoint>& sample, const Sweep& sweep, Time middle) const {
  return placed_scan(sample, sweep, filter_.in_map_nearby(filter_.lidar_pose(state_at(middle))));
}

/// Over the usual sweep around that instant, corrected for bias and gain.
ImuStep InertialTracker::mean_reading(Time lidar_stamp) const {
  const Time middle = imu_time_of(lidar_stamp);
  ImuStep mean{kUsualSweep};
  for (const ImuStep& step : imu_.steps(middle - kUsualSweep / 2, middle + kUsualSweep / 2)) {
    const double share = seconds(step.span) / seconds(kUsualSweep);
    mean.angular_velocity += share * filter_.state().body_rates(step);
    mean.acceleration += share * filter_.state().specific_force(step);
    mean.gyro_jitter += share * step.gyro_jitter;
    mean.accelerometer_jitter += share * step.accelerometer_jitter;
  }
  return mean;
}

Vec3 InertialTracker::mean_rates(Time lidar_stamp) const { return mean_reading(lidar_stamp).angular_velocity; }

/// What errors of de-skewing add to the pose that fits best.
PoseMatrix InertialTracker::sweep_noise(const LidarScan& scan) const {
  const Time middle = middle_of(scan);
  if (scan.end == scan.start) {
    // Without times, it may be the pose of any instant in the middle half of the sweep.
    const double skew_s = seconds(kUsualSweep) / 4;
    return pose_covariance(skew_s * mean_rates(middle).norm(), skew_s * filter_.state().velocity.norm());
  }
  // A wrong clock bends the sweep by as much as the motion changes, which the filter's linear model leaves out.
  const double clock_sigma_s = filter_.calibration().clock_sigma_s;
  const double bend_s = clock_sigma_s * (clock_sigma_s + kSweepBendS) / seconds(kUsualSweep);
  const Time before = middle - kUsualSweep;
  return pose_covariance(bend_s * (mean_rates(middle) - mean_rates(before)).norm(),
                         bend_s * (state_at(middle).velocity - state_at(before).velocity).norm());
}

/// Deals the rays out among the first scans, as three spots that are hit over and over would pass for a plane.
std::vector<LidarPoint> InertialTracker::sample_at_rest(const LidarScan& scan, int sample_count) {
  constexpr int kShares = 5;
  std::vector<LidarPoint> sample = sample_scan(scan, config_.lidar, kShares * sample_count, random_);
  std::erase_if(sample, [this](const LidarPoint&) { return random_.index(kShares) != 0; });
  return sample;
}

Excitation InertialTracker::excitation_of(const LidarScan& scan) {
  const InertialState& now = filter_.state();
  const InertialState before = std::exchange(last_state_, now);
  const ImuStep mean = mean_reading(middle_of(scan));
  const Vec3& rates = mean.angular_velocity;
  const Vec3 acceleration = now.orientation.conjugate() * (now.velocity - before.velocity) /
                            seconds(std::max(now.time - before.time, kUsualSweep));
  const Vec3 force_change = mean.acceleration - usual_force_.value_or(mean.acceleration);
  usual_force_ = mean.acceleration - kUsualForceMemory * force_change;
  return Excitation({rates, rates - std::exchange(last_rates_, rates), acceleration, force_change,
                     std::sqrt(mean.accelerometer_jitter / seconds(mean.span)),
                     std::sqrt(mean.gyro_jitter / seconds(mean.span))});
}

InertialTracker::Marks InertialTracker::marks_of(const LidarScan& scan, const std::vector<LidarPoint>& sample,
                                                 const Sweep& sweep, const PoseCorrection& correction) const {
  constexpr double kLeastEdgeSigmaM = 0.03;
  const auto placed = [&](const std::vector<LidarPoint>& points) {
    return corrected(place(points, sweep, middle_of(scan)), correction);
  };
  Marks marks;
  if (config_.settings.use_intensity) marks.reflectivity = reflectivity_of(sample, placed(sample), map_);
  for (const VerticalEdge& edge : find_vertical_edges(scan.points, config_.lidar)) {
    const PlacedScan ends = placed({edge.end, edge.inside});
    const Vec3f along = ends.points[0] - ends.points[1];
    marks.edges.push_back({ends.origin + ends.points[0].cast<double>(), Vec3(along.x(), along.y(), 0).normalized(),
                           kLeastEdgeSigmaM + edge.step_m / 2});
  }
  return marks;
}

/// Moves the marks along with the match.
void InertialTracker::hold_open_directions(Marks& marks, ScanMatch& match) const {
  for (const Vec3& open : match.degenerate_directions) {
    const PoseCorrection cross = match.covariance.rightCols<3>() * open;
    const double variance = open.dot(cross.tail<3>());
    const std::optional<double> by_pattern_m = reflectivity_map_.match(marks.reflectivity, open);
    const std::optional<Shift> shift = by_pattern_m ? Shift{*by_pattern_m, ReflectivityMap::kSigmaM}
                                                    : edge_map_.match(marks.edges, open, std::sqrt(variance));
    if (!shift) continue;
    const double spread = variance + square(shift->sigma_m);
    const PoseCorrection step = cross * (shift->length_m / spread);
    match.correction += step;
    match.covariance -= cross * cross.transpose() / spread;
    for (ReflectivitySample& spot : marks.reflectivity) spot.position += step.tail<3>();
    for (EdgeSighting& edge : marks.edges) edge.position += step.tail<3>();
  }
}

InertialTracker::Attempt InertialTracker::attempt(ErrorStateFilter filter, const LidarScan& scan,
                                                  const std::vector<LidarPoint>& sample, const Sweep& sweep,
                                                  const std::optional<Excitation>& excitation) const {
  const ErrorStateFilter::ScanModel model = filter.scan_model(mean_rates(middle_of(scan)), sweep_noise(scan));
  ScanMatch match = match_scan(place(sample, sweep, middle_of(scan)), map_, model.prior);
  Marks marks;
  if (match.inliers > 0 && !match.degenerate_directions.empty()) {
    marks = marks_of(scan, sample, sweep, match.correction);
    hold_open_directions(marks, match);
  }
  filter.update(model, match.correction, match.covariance, excitation);
  const double surprise = match.correction.dot(inverse_of(model.prior).lazyProduct(match.correction));
  return {std::move(filter), std::move(match), std::move(marks), surprise};
}

ScanMatch InertialTracker::correct(const LidarScan& scan, const std::vector<LidarPoint>& sample, ScanUse use) {
  const Time middle = middle_of(scan);
  const Sweep sweep = sweep_by(filter_, scan);
  const std::optional<PoseCorrection> offset =
      revisit_check_.due(middle) ? offset_to_old_map(place(sample, sweep, middle), map_) : std::nullopt;
  if (offset) {
    filter_.change_map(*offset);
    changed_map_ = true;
  }

  std::optional<Excitation> excitation = excitation_of(scan);
  Attempt best = attempt(filter_, scan, sample, sweep, excitation);
  const auto is_poor = [&](const ScanMatch& match) {
    return use == ScanUse::kMatchAndMap && !sample.empty() &&
           inlier_share(match) < std::max(kLostInlierShare, kPoorFitShare * usual_inlier_share_);
  };
  surprised_ =
      best.surprise > square(kSurpriseSigmas) && displacement_m(best.match.correction, kUsualRangeM) > kLeastSurpriseM;
  if (surprised_ || is_poor(best.match)) {
    ErrorStateFilter doubting = filter_;
    doubting.doubt();
    Attempt wider = attempt(doubting, scan, sample, sweep, std::nullopt);
    // Weak evidence never overturns the motion so far.
    if (use == ScanUse::kMatchAndMap &&
        std::max(inlier_share(best.match), inlier_share(wider.match)) < kLostInlierShare) {
      surprised_ = false;
      fits_poorly_ = true;
      return unmatched(filter_.pose_covariance_at(last_rates_), best.match.matches);
    }
    surprised_ |= wider.match.inliers > kClearlyMoreInliers * best.match.inliers;
    if (surprised_) {
      filter_ = doubting;
      excitation.reset();
      best = std::move(wider);
    }
  }

  const Sweep resweep = sweep_by(best.filter, scan);
  if (displacement_m(correction_between(sweep.T_mid_end(), resweep.T_mid_end()), kUsualRangeM) > kResweepM) {
    best = attempt(filter_, scan, sample, resweep, excitation);
  }
  filter_ = best.filter;
  marks_ = std::move(best.marks);
  last_state_.velocity = filter_.state().velocity;
  fits_poorly_ = is_poor(best.match);
  if (use == ScanUse::kMatchAndMap && best.match.inliers > 0) {
    usual_inlier_share_ = std::lerp(inlier_share(best.match), usual_inlier_share_, kUsualShareMemory);
    if (excitation) map_.range_bias().learn(best.match.range_bias);
  }
  return best.match;
}

TrackedScan InertialTracker::track(const LidarScan& scan, ScanUse use, int sample_count) {
  const Time middle = middle_of(scan);
  TrackedScan tracked;
  std::vector<LidarPoint> sample;
  marks_ = {};
  if (is_at_rest(scan)) {
    sample = sample_at_rest(scan, sample_count);
  } else {
    if (sample_count > 0) sample = sample_scan(scan, config_.lidar, sample_count, random_);
    predict_to(imu_time_of(middle));
    const Pose predicted = filter_.lidar_pose(state_at(middle));
    ScanMatch match = correct(scan, sample, use);
    // The match may undo some of a change of map, so only the prediction tells how far it jumped.
    if (std::exchange(changed_map_, false)) {
      tracked.T_left_lidar = predicted;
    } else if (surprised_) {
      tracked.surprise_m = (filter_.lidar_pose(state_at(middle)).translation() - predicted.translation()).norm();
    }
    match_covariance_ = match.inliers > 0 ? match.covariance : PoseMatrix::Zero();
    tracked.sweep = sweep_by(filter_, scan);
    tracked.inliers = match.inliers;
    tracked.share_on_planes = match.inliers / std::max<double>(sample.size(), 1);
    tracked.contradicts_map = use == ScanUse::kMatchAndMap && std::ssize(sample) >= kLeastContradictingPoints &&
                              inlier_share(match) < kLostInlierShare;
    tracked.degenerate_directions = std::move(match.degenerate_directions);
  }

  const InertialState body = state_at(middle);
  const Pose T_body_lidar = filter_.calibration().T_body_lidar;
  tracked.motion = {middle, filter_.lidar_pose(body),
                    body.velocity + body.orientation * last_rates_.cross(T_body_lidar.translation()),
                    T_body_lidar.linear().transpose() * last_rates_};
  tracked.placed = placed_scan(sample, tracked.sweep, tracked.motion.T_map_lidar);
  if (is_at_rest(scan)) marks_ = marks_of(scan, sample, tracked.sweep, PoseCorrection::Zero());
  // Unlike a plane, an edge gains by being seen again from the same place.
  edge_map_.insert(middle, marks_.edges);
  speed_known_ = speed_known_ || speed_sigma_mps(filter_) < kKnownSpeedSigmaMps;
  tracked.speed_unknown = !speed_known_ && !tracked.degenerate_directions.empty();
  tracked.covariance = filter_.pose_covariance_at(last_rates_);
  return tracked;
}

void InertialTracker::extend_map(const TrackedScan& tracked, double travel_m) {
  map_.insert(tracked.placed);
  reflectivity_map_.insert(marks_.reflectivity);
  filter_.on_map_extended(match_covariance_, travel_m);
}

void InertialTracker::resume(const LidarMotion& motion) {
  last_rates_ = filter_.calibration().T_body_lidar.linear() * motion.rates;
  filter_.restart(imu_time_of(motion.time), motion.T_map_lidar, motion.velocity, last_rates_);
  last_state_ = filter_.state();
  speed_known_ = false;
  started_ = true;
  rest_end_ = Time::min();
}

}  // namespace myotis
