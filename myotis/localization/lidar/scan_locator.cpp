#include "myotis/localization/lidar/scan_locator.h"

#include "myotis/localization/scan_matching.h"

namespace myotis {
namespace {

constexpr std::size_t kPreviousScanPoints = 2500;
// How much better a pose must fit to be taken: one found from the prediction, and one found elsewhere.
constexpr double kClearlyBetterFit = 1.05;
constexpr double kFarBetterFit = 1.25;
/// Of the usual fit; with less, the pose is in doubt.
constexpr double kDoubtfulFitShare = 0.7;
/// With a heading this uncertain, even a good fit may be a room turned round.
constexpr double kBlindTurnSigma = 0.9;
constexpr double kUsualFitMemory = 0.8;

// How well each step leaves the pose known.
constexpr double kScanToScanTurnSigma = 0.01;
constexpr double kScanToScanShiftSigmaM = 0.1;
constexpr double kRoughTurnSigma = 0.002;
constexpr double kRoughShiftSigmaM = 0.02;
constexpr double kRefinedTurnSigma = 0.003;
constexpr double kRefinedShiftSigmaM = 0.03;

constexpr double kLeastShareOnPlanes = 0.4;

/// Headings all round, the nearest first, at places along the predicted way.
std::vector<PoseGuess> other_guesses(const PoseGuess& predicted, const Pose& T_world_last) {
  constexpr double kTurnSigma = 0.2;
  constexpr double kLeastShiftSigmaM = 0.7;
  const Vec3 way = predicted.T_world_body.translation() - T_world_last.translation();
  std::vector<PoseGuess> guesses;
  for (const double turn_deg : {0, 25, -25, 50, -50, 80, -80, 115, -115, 150, -150, 180}) {
    for (const double share : {1.0, 0.0, 2.0, 4.0}) {
      if (share != 1 && way.norm() < kLeastShiftSigmaM / 2) continue;
      const Quat orientation = exp_rotation({0, 0, radians(turn_deg)}) * Quat(T_world_last.linear());
      guesses.push_back({make_pose(T_world_last.translation() + share * way, orientation), kTurnSigma,
                         std::max(predicted.shift_sigma_m, kLeastShiftSigmaM)});
    }
    // Far turns take time.
    if (turn_deg < 0 && radians(-turn_deg) > 10 * predicted.turn_sigma) break;
  }
  return guesses;
}

}  // namespace

FeatureAlignment ScanLocator::to_map(std::span<const Vec3f> points, const PoseGuess& start,
                                     const PoseGuess& prior) const {
  const auto lookup = [this](const Vec3& point, double range_m) { return map_.feature_at(point, range_m); };
  return align_to_features(points, lookup, start, prior, range_sigma_m_);
}

FeatureAlignment ScanLocator::to_scan_and_map(std::span<const Vec3f> points, const PoseGuess& guess) {
  const auto lookup = [this](const Vec3& point, double /*range_m*/) { return previous_->feature_near(point); };
  Pose pose = align_to_features(points, lookup, guess, guess, kScanToScanShiftSigmaM).T_world_body;
  const auto onto_map = [&] { return to_map(points, {pose, kScanToScanTurnSigma, kScanToScanShiftSigmaM}, guess); };
  FeatureAlignment found = onto_map();
  if ((found.T_world_body.translation() - guess.T_world_body.translation()).norm() < 2 * kScanToScanShiftSigmaM)
    return found;
  // Two sparse scans tell the turn well, but their rings draw them together.
  pose.translation() = guess.T_world_body.translation();
  FeatureAlignment turned_only = onto_map();
  return found.fit > kClearlyBetterFit * turned_only.fit ? found : turned_only;
}

FeatureAlignment ScanLocator::locate_roughly(std::span<const Vec3f> points, const PoseGuess& predicted,
                                             const Pose& T_world_last) {
  // Where the prediction is good, matching two sparse scans can only spoil it.
  FeatureAlignment best =
      to_map(points, {predicted.T_world_body, kScanToScanTurnSigma, kScanToScanShiftSigmaM}, predicted);
  const auto consider = [&](const PoseGuess& guess, double margin) {
    FeatureAlignment found = to_scan_and_map(points, guess);
    if (found.fit > margin * best.fit) best = std::move(found);
  };
  consider(predicted, kClearlyBetterFit);
  const bool blind = predicted.turn_sigma > kBlindTurnSigma;
  if (blind || best.fit < kDoubtfulFitShare * usual_fit_) {
    const double margin = blind ? kClearlyBetterFit : kFarBetterFit;
    const double as_predicted = best.fit;
    for (const PoseGuess& guess : other_guesses(predicted, T_world_last)) {
      consider(guess, best.fit > as_predicted ? 1 : margin);
      if (!blind && best.fit * kClearlyBetterFit > usual_fit_) break;
    }
  }
  usual_fit_ = usual_fit_ == 0 ? best.fit : std::lerp(best.fit, usual_fit_, kUsualFitMemory);
  return best;
}

FeatureAlignment ScanLocator::refine(std::span<const Vec3f> points, const Pose& T_world_body,
                                     const PoseGuess& predicted) const {
  return to_map(points, {T_world_body, kRoughTurnSigma, kRoughShiftSigmaM}, predicted);
}

Pose ScanLocator::polished(std::span<const Vec3f> points, const Pose& T_world_body) {
  PlacedScan scan{.body = T_world_body.translation(), .sensor = Vec3f::Zero()};
  const Eigen::Matrix3f R_world_body = T_world_body.linear().cast<float>();
  scan.points.reserve(points.size());
  for (const Vec3f& point : points) scan.points.emplace_back(R_world_body * point);
  PoseMatrix prior = PoseMatrix::Zero();
  prior.diagonal() << Vec3::Constant(square(kRefinedTurnSigma)), Vec3::Constant(square(kRefinedShiftSigmaM));
  const ScanMatch match = match_scan(scan, planes_, prior);
  on_planes_ = match.inliers > kLeastShareOnPlanes * static_cast<double>(points.size());
  if (!on_planes_) return T_world_body;
  return make_pose(scan.body + match.correction.tail<3>(),
                   (exp_rotation(match.correction.head<3>()) * Quat(T_world_body.linear())).normalized());
}

void ScanLocator::remember(const Vec3& body, const std::vector<Vec3f>& points) {
  const PlacedScan half{body, Vec3f::Zero(), evenly_picked(points, points.size() / 2)};
  map_.insert(body, on_planes_ ? half.points : points);
  planes_.insert(half);
  previous_.emplace(body, evenly_picked(points, kPreviousScanPoints));
}

}  // namespace myotis
