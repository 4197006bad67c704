#include "myotis/localization/lidar/scan_locator.h"

#include <map>
#include <utility>

#include "myotis/localization/scan_matching.h"

namespace myotis {
namespace {

constexpr std::size_t kPreviousScanPoints = 2500;
// How much better a pose must fit to be taken: one found from the prediction, and one found elsewhere.
constexpr double kClearlyBetterFit = 1.05;
constexpr double kFarBetterFit = 1.25;
constexpr double kBetterFitWhenBlind = 1.02;
/// Of the usual fit; with less, the pose is in doubt.
constexpr double kDoubtfulFitShare = 0.7;
/// With this share of it, the prediction has led straight to the pose.
constexpr double kGoodFitShare = 0.9;
constexpr double kUsualFitMemory = 0.8;
constexpr double kLastingFitMemory = 0.98;
// With less, in itself or of the lasting fit, the scan has not found its place.
constexpr double kLeastFit = 0.01;
constexpr double kLostFitShare = 0.25;
/// A fit over n inliers is uncertain by 1/√n. A half turn from the prediction must be this many sigmas better, counting
/// only what a scan with ample inliers would not have too.
constexpr double kHalfTurnSigmas = 10;
constexpr double kAmpleInliers = 200;
// Other guesses are sifted with few points, and only the best are followed up.
constexpr std::size_t kSiftingPoints = 80;
constexpr std::size_t kGuessesFollowed = 2;

// How well each step leaves the pose known.
constexpr double kScanToScanTurnSigma = 0.01;
constexpr double kScanToScanShiftSigmaM = 0.1;
constexpr double kRoughTurnSigma = 0.002;
constexpr double kRoughShiftSigmaM = 0.02;
constexpr double kRefinedTurnSigma = 0.003;
constexpr double kRefinedShiftSigmaM = 0.03;

constexpr double kLeastShareOnPlanes = 0.4;

/// Tilts of the predicted pose, and headings all round at places along the predicted way.
std::vector<PoseGuess> other_guesses(const PoseGuess& predicted, const Pose& T_map_last) {
  constexpr double kTurnSigma = 0.2;
  constexpr double kTilt = radians(8);
  constexpr double kLeastShiftSigmaM = 0.7;
  const Vec3 way = predicted.T_map_lidar.translation() - T_map_last.translation();
  std::vector<PoseGuess> guesses;
  if (predicted.turn_sigma > kTilt) {
    for (const Vec3& tilt : {Vec3(kTilt, 0, 0), Vec3(-kTilt, 0, 0), Vec3(0, kTilt, 0), Vec3(0, -kTilt, 0)}) {
      guesses.push_back(
          {predicted.T_map_lidar * make_pose(Vec3::Zero(), exp_rotation(tilt)), kTilt / 2, kLeastShiftSigmaM / 2});
    }
  }
  for (const double turn_deg : {0, 25, -25, 50, -50, 80, -80, 115, -115, 150, -150, 180}) {
    for (const double share : {1.0, 0.0, 2.0, 4.0}) {
      if (share != 1 && way.norm() < kLeastShiftSigmaM / 2) continue;
      const Quat orientation = exp_rotation({0, 0, radians(turn_deg)}) * Quat(T_map_last.linear());
      guesses.push_back({make_pose(T_map_last.translation() + share * way, orientation), kTurnSigma,
                         std::max(predicted.shift_sigma_m, kLeastShiftSigmaM)});
    }
    // Far turns take time.
    if (turn_deg < 0 && radians(-turn_deg) > 10 * predicted.turn_sigma) break;
  }
  return guesses;
}

PoseGuess narrowed(const PoseGuess& guess) {
  constexpr double kModestTurnSigma = 0.05;
  constexpr double kModestShiftSigmaM = 0.3;
  return {guess.T_map_lidar, std::min(guess.turn_sigma, kModestTurnSigma),
          std::min(guess.shift_sigma_m, kModestShiftSigmaM)};
}

/// Weak evidence never overturns the motion so far. The further a pose turns from the prediction, and the fewer its
/// inliers, the more it must exceed `to_beat`; and a far turn must fit well, not merely better than a poor match.
double fit_to_overturn(const PoseGuess& predicted, const FeatureAlignment& found, double to_beat, double usual_fit) {
  const double half_turns = correction_between(predicted.T_map_lidar, found.T_map_lidar).head<3>().norm() / kPi;
  const double sparseness = std::max(1 / std::sqrt(found.inliers + 1) - 1 / std::sqrt(kAmpleInliers), 0.0);
  const double caution = 1 + kHalfTurnSigmas * half_turns * sparseness;
  return std::max(caution * to_beat, std::min(3 * half_turns, 1.0) * kDoubtfulFitShare * usual_fit);
}

}  // namespace

FeatureAlignment ScanLocator::to_map(std::span<const Vec3f> points, const PoseGuess& start, const PoseGuess& prior) {
  const auto lookup = [this](const Vec3& point, double range_m) { return map_.feature_at(point, range_m); };
  return align_to_features(points, lookup, start, prior, range_sigma_m_);
}

FeatureAlignment ScanLocator::to_scan(std::span<const Vec3f> points, const PoseGuess& guess) {
  if (!previous_) previous_.emplace(last_added_.origin, evenly_picked(last_added_.points, kPreviousScanPoints));
  const auto lookup = [this](const Vec3& point, double /*range_m*/) { return previous_->feature_near(point); };
  return align_to_features(points, lookup, guess, guess, kScanToScanShiftSigmaM);
}

FeatureAlignment ScanLocator::to_scan_and_map(std::span<const Vec3f> points, const PoseGuess& guess) {
  Pose pose = to_scan(points, guess).T_map_lidar;
  const auto onto_map = [&] { return to_map(points, {pose, kScanToScanTurnSigma, kScanToScanShiftSigmaM}, guess); };
  FeatureAlignment found = onto_map();
  if ((found.T_map_lidar.translation() - guess.T_map_lidar.translation()).norm() < 2 * kScanToScanShiftSigmaM)
    return found;
  // Two sparse scans tell the turn well, but their rings draw them together.
  pose.translation() = guess.T_map_lidar.translation();
  FeatureAlignment turned_only = onto_map();
  return found.fit > kClearlyBetterFit * turned_only.fit ? found : turned_only;
}

std::vector<PoseGuess> ScanLocator::likeliest(std::span<const Vec3f> points, const std::vector<PoseGuess>& guesses) {
  const std::vector<Vec3f> few = evenly_picked(std::vector(points.begin(), points.end()), kSiftingPoints);
  std::multimap<double, PoseGuess, std::greater<>> by_fit;
  for (const PoseGuess& guess : guesses) {
    by_fit.emplace(
        to_map(few, {to_scan(few, guess).T_map_lidar, kScanToScanTurnSigma, kScanToScanShiftSigmaM}, guess).fit, guess);
  }
  std::vector<PoseGuess> best;
  for (auto entry = by_fit.begin(); entry != by_fit.end() && best.size() < kGuessesFollowed; ++entry) {
    best.push_back(entry->second);
  }
  return best;
}

FeatureAlignment ScanLocator::locate_roughly(std::span<const Vec3f> points, const PoseGuess& predicted,
                                             const Pose& T_map_last) {
  // Where the prediction is good, matching two sparse scans can only spoil it.
  FeatureAlignment best =
      to_map(points, {predicted.T_map_lidar, kScanToScanTurnSigma, kScanToScanShiftSigmaM}, predicted);
  fits_map_ = false;
  if (points.empty()) return best;
  const auto consider = [&](FeatureAlignment found, double to_beat) {
    if (found.fit > std::max(best.fit, fit_to_overturn(predicted, found, to_beat, usual_fit_))) best = std::move(found);
  };
  const auto is_below = [&](double share) { return usual_fit_ == 0 || best.fit < share * usual_fit_; };
  if (is_below(kGoodFitShare)) consider(to_scan_and_map(points, predicted), kClearlyBetterFit * best.fit);
  // A wide tolerance lets a sparse scan slide anywhere, so a modest one is tried too.
  if (is_below(kDoubtfulFitShare)) consider(to_scan_and_map(points, narrowed(predicted)), kClearlyBetterFit * best.fit);

  const bool blind = is_blind(predicted);
  if (blind || best.fit < kDoubtfulFitShare * usual_fit_) {
    const double to_beat = best.fit * (blind ? kBetterFitWhenBlind : kFarBetterFit);
    for (const PoseGuess& guess : likeliest(points, other_guesses(predicted, T_map_last))) {
      consider(to_scan_and_map(points, guess), to_beat);
    }
  }
  usual_fit_ = usual_fit_ == 0 ? best.fit : std::lerp(best.fit, usual_fit_, kUsualFitMemory);
  fits_map_ = best.fit > std::max(kLeastFit, kLostFitShare * lasting_fit_);
  lasting_fit_ = lasting_fit_ == 0 ? best.fit : std::lerp(best.fit, lasting_fit_, kLastingFitMemory);
  return best;
}

std::optional<Pose> ScanLocator::review_leap(std::span<const Vec3f> points, const PoseGuess& predicted,
                                             FeatureAlignment& found) {
  constexpr double kLeastLeapM = 0.4;
  constexpr double kPlausibleSigmas = 2;
  const auto apart_m = [&](const Pose& pose) { return (pose.translation() - found.T_map_lidar.translation()).norm(); };
  if (apart_m(predicted.T_map_lidar) < std::max(kLeastLeapM, kPlausibleSigmas * predicted.shift_sigma_m)) {
    return std::nullopt;
  }
  const Pose turned = make_pose(predicted.T_map_lidar.translation(), Quat(found.T_map_lidar.linear()));
  const FeatureAlignment steady = to_scan(points, narrowed({turned, predicted.turn_sigma, predicted.shift_sigma_m}));
  const FeatureAlignment leapt = to_scan(points, {found.T_map_lidar, kRefinedTurnSigma, kRefinedShiftSigmaM});
  if (steady.fit < kClearlyBetterFit * leapt.fit || apart_m(steady.T_map_lidar) < kLeastLeapM) return std::nullopt;

  const PoseGuess held{steady.T_map_lidar, kRefinedTurnSigma, kRefinedShiftSigmaM};
  FeatureAlignment stayed = to_map(points, held, held);
  if (found.fit < kClearlyBetterFit * stayed.fit) {
    found = std::move(stayed);
    return std::nullopt;
  }
  return steady.fit > kFarBetterFit * leapt.fit ? std::optional(steady.T_map_lidar) : std::nullopt;
}

FeatureAlignment ScanLocator::refine(std::span<const Vec3f> points, const Pose& T_map_lidar,
                                     const PoseGuess& predicted) {
  return to_map(points, {T_map_lidar, kRoughTurnSigma, kRoughShiftSigmaM}, predicted);
}

Pose ScanLocator::polished(std::span<const Vec3f> points, const Pose& T_map_lidar) {
  PlacedScan scan{T_map_lidar.translation()};
  const Eigen::Matrix3f R_map_lidar = T_map_lidar.linear().cast<float>();
  scan.points.reserve(points.size());
  for (const Vec3f& point : points) scan.points.emplace_back(R_map_lidar * point);
  const ScanMatch match = match_scan(scan, planes_, pose_covariance(kRefinedTurnSigma, kRefinedShiftSigmaM));
  share_on_planes_ = match.inliers / std::max<double>(points.size(), 1);
  return on_planes() ? corrected(T_map_lidar, match.correction) : T_map_lidar;
}

bool ScanLocator::on_planes() const { return share_on_planes_ > kLeastShareOnPlanes; }

void ScanLocator::add_features(const PlacedScan& scan) {
  map_.insert(scan.origin, evenly_picked(scan.points, scan.points.size() / (on_planes() ? 2 : 1)));
  const PlacedScan before = std::exchange(last_added_, scan);
  const Vec3f shift = (before.origin - scan.origin).cast<float>();
  const std::size_t lacking = kPreviousScanPoints - std::min(scan.points.size(), kPreviousScanPoints);
  for (const Vec3f& point : evenly_picked(before.points, lacking)) last_added_.points.emplace_back(point + shift);
  previous_.reset();
}

void ScanLocator::add_planes(const PlacedScan& scan) {
  planes_.insert({scan.origin, evenly_picked(scan.points, scan.points.size() / 2)});
}

void ScanLocator::learn_usual_fit(std::size_t points) {
  const PoseGuess known{make_pose(last_added_.origin, Quat::Identity()), kRoughTurnSigma, kRoughShiftSigmaM};
  usual_fit_ = lasting_fit_ = to_map(evenly_picked(last_added_.points, points), known, known).fit;
}

void ScanLocator::forget_features() {
  map_ = {};
  last_added_.points.clear();
  usual_fit_ = lasting_fit_ = 0;
}

}  // namespace myotis
