#include "myotis/calibration/scan_alignment.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/calibration/icp.h"
#include "myotis/core/errors.h"

namespace myotis {
namespace {

constexpr std::size_t kMinSurfacePoints = 200;
constexpr double kMinOverlap = 0.25;
/// Leaves room for people and vehicles that moved between the scans.
constexpr double kMaxConflict = 0.03;
/// Tight on rotation: 0.2° is a metre after 290 m.
constexpr PoseSigma kMaxScanSigma{.rotation_deg = 0.2, .position_m = 0.03};

struct ScanPlacement {
  Pose T_reference_scan;
  ScanAgreement agreement;
};

void require_features(const std::vector<OrientedPoint>& points, std::string_view what) {
  if (points.size() < kMinSurfacePoints) {
    throw InputError(
        fmt::format("{} has only {} points on flat surfaces; give a whole scan, in metres and in the "
                    "LiDAR's own frame",
                    what, points.size()));
  }
  const std::optional<PoseCorrection> motion = free_motion(points);
  if (!motion) return;
  const bool turns = motion->head<3>().norm() > 0.2;
  const Vec3 axis = (turns ? Vec3(motion->head<3>()) : Vec3(motion->tail<3>())).normalized();
  throw InputError(
      fmt::format("{} is featureless: nothing fixes {} ({:.1f}, {:.1f}, {:.1f}), as in a bare corridor or "
                  "shaft; move near a corner or large objects, or survey the robot",
                  what, turns ? "the turn about" : "the position along", axis.x(), axis.y(), axis.z()));
}

std::vector<Pose> starts_all_around() {
  constexpr int kHeadings = 12;
  constexpr int kBearings = 6;
  constexpr double kRingM = 3;
  std::vector<Pose> starts;
  for (int i = 0; i < kHeadings; ++i) {
    const double heading = 2 * kPi * i / kHeadings;
    starts.push_back(level_pose(Vec3::Zero(), heading));
    for (int j = 0; j < kBearings; ++j) {
      starts.push_back(level_pose(exp_rotation({0, 0, 2 * kPi * j / kBearings}) * Vec3(kRingM, 0, 0), heading));
    }
  }
  return starts;
}

bool same_placement(const Pose& a, const Pose& b) {
  return (a.translation() - b.translation()).norm() < 0.3 && angle_between(a, b) < radians(3);
}

/// The conflict, or more than any conflict if the scans hardly overlap.
double badness_of(const ScanAgreement& agreement) {
  return agreement.overlap >= kMinOverlap ? agreement.conflict : 2 - agreement.overlap;
}

/// The distinct poses that the starts lead to, best first. Only the most promising are aligned finely.
std::vector<ScanPlacement> placements_from(const std::vector<Pose>& starts, const SurfaceScan& scan,
                                           const SurfaceScan& reference) {
  constexpr std::size_t kFinalists = 4;
  const auto badness = [](const ScanPlacement& placement) { return badness_of(placement.agreement); };
  const auto add = [&](const Pose& pose, std::vector<ScanPlacement>& to) {
    const auto same = [&](const ScanPlacement& other) { return same_placement(other.T_reference_scan, pose); };
    if (std::ranges::none_of(to, same)) to.push_back({pose, agreement_of(scan, reference, pose)});
  };
  std::vector<ScanPlacement> rough;
  for (const Pose& start : starts) add(align_roughly(scan, reference, start), rough);
  std::ranges::stable_sort(rough, {}, badness);
  rough.resize(std::min(rough.size(), kFinalists));
  std::vector<ScanPlacement> fine;
  for (const ScanPlacement& placement : rough) add(align_finely(scan, reference, placement.T_reference_scan), fine);
  std::ranges::stable_sort(fine, {}, badness);
  return fine;
}

std::string place_text(const ScanPlacement& placement) {
  const Vec3 position = placement.T_reference_scan.translation();
  return fmt::format("({:.1f}, {:.1f}, {:.1f}) heading {:.0f}°", position.x(), position.y(), position.z(),
                     degrees(heading_of(placement.T_reference_scan.linear())));
}

void require_determined_placement(const std::vector<ScanPlacement>& placements) {
  constexpr double kRivalTimes = 2;
  constexpr double kRivalMargin = 0.01;
  const ScanAgreement& best = placements[0].agreement;
  if (badness_of(best) > kMaxConflict) {
    throw InputError(
        fmt::format("the scans do not show one place: at best {:.0f}% overlap ({:.0f}% is needed) while {:.1f}% "
                    "conflict ({:.0f}% is allowed); stand the robots closer together, or give a guess",
                    100 * best.overlap, 100 * kMinOverlap, 100 * best.conflict, 100 * kMaxConflict));
  }
  require_features(best.shared, "what the scans share");
  if (placements.size() > 1 && badness_of(placements[1].agreement) < kRivalTimes * best.conflict + kRivalMargin) {
    throw InputError(fmt::format("the place is too symmetric: the scan fits both at {} and at {}; give a guess",
                                 place_text(placements[0]), place_text(placements[1])));
  }
  if (!(best.sigma.rotation_deg <= kMaxScanSigma.rotation_deg && best.sigma.position_m <= kMaxScanSigma.position_m)) {
    throw InputError(
        fmt::format("the scans leave the pose uncertain by {:.2f}° and {:.1f} cm; scan at rest, with no "
                    "one moving about and walls in view, or survey the robot",
                    best.sigma.rotation_deg, 100 * best.sigma.position_m));
  }
}

}  // namespace

ScanAlignment align_scans(std::span<const Vec3f> scan, std::span<const Vec3f> reference,
                          const std::optional<Pose>& guess) {
  const SurfaceScan source(scan);
  const SurfaceScan target(reference);
  require_features(source.points(), "the scan");
  require_features(target.points(), "the reference scan");
  const auto placements = placements_from(guess ? std::vector{*guess} : starts_all_around(), source, target);
  require_determined_placement(placements);
  const auto& [T_reference_scan, agreement] = placements[0];
  return {T_reference_scan, agreement.overlap, agreement.conflict, agreement.residual_m, agreement.sigma};
}

}  // namespace myotis
