#include "myotis/planning/path_relaxation.h"

#include <algorithm>
#include <cmath>

#include "myotis/planning/polyline.h"

namespace myotis {
namespace {

constexpr double kBeadSpacingM = 0.45;
constexpr double kPinLeashM = 0.4;
constexpr int kSmoothingPasses = 24;
/// Smoothing may spend this share of the clearance that a bead has above the tight one.
constexpr double kSpareShare = 0.2;
/// It may always spend the first, and a shortcut the second, since clearances are measured no more finely.
constexpr double kSmoothingSlackM = 0.01;
constexpr double kShortcutSlackM = 0.005;
/// A bead's clearance is measured this far beyond its need, so that its next moves need no measurement.
constexpr double kMeasureBeyondM = 0.4;
constexpr double kLeastMoveM = 0.003;
/// A bead is pushed by at most this share of its distance from an end or a pin, and at most this far.
constexpr double kPushShare = 0.6;
constexpr double kLongestPushM = 1;
constexpr double kOnPinM = 0.01;
/// A shift comes in over this distance, and is tried in this many parts.
constexpr double kShiftRampM = 4;
constexpr int kShiftParts = 4;
constexpr double kUnderWayMps = 0.3;
/// All but the last passes also pull the chain tight, by this share.
constexpr int kUnbendingPasses = 6;
constexpr double kEarlyStiffness = 0.5;
constexpr double kWidestSpacingM = 1.4 * kBeadSpacingM;

struct Bead {
  Vec3 position;
  /// Where the clearance was last measured, and what it was.
  Vec3 measured_at;
  double measured_m = 0;
  double needed_m = 0;
  bool pinned = false;
  Vec3 pin = Vec3::Zero();
};

void move_if_clear(const ClearanceField& field, Bead& bead, const Vec3& to) {
  if (bead.pinned && (to - bead.pin).norm() > kPinLeashM) return;
  if (bead.measured_m - (to - bead.measured_at).norm() < bead.needed_m) {
    const double clearance_m = field.clearance(to, bead.needed_m + kMeasureBeyondM);
    if (clearance_m < bead.needed_m) return;
    bead.measured_at = to;
    bead.measured_m = clearance_m;
  }
  bead.position = to;
}

std::vector<Bead> pushed_from_walls(const ClearanceField& field, const std::vector<Vec3>& path,
                                    const Relaxation& relaxation) {
  const int last = static_cast<int>(path.size()) - 1;
  std::vector<Bead> beads;
  for (int i = 0; i <= last; ++i) {
    const Vec3 along = (path[std::min(i + 2, last)] - path[std::max(i - 2, 0)]).normalized();
    double from_fixed_m = std::min(i, last - i) * kBeadSpacingM;
    for (const Vec3& pin : relaxation.pins) from_fixed_m = std::min(from_fixed_m, (pin - path[i]).norm());
    const auto [position, clearance_m] =
        field.climb(path[i], along, relaxation.comfort_m, std::min(kPushShare * from_fixed_m, kLongestPushM));
    const double needed_m =
        clearance_m - kSmoothingSlackM - kSpareShare * std::max(clearance_m - relaxation.tight_m, 0.0);
    Bead bead{position, position, clearance_m, needed_m, from_fixed_m < kOnPinM, position};

    const Vec3 left = Vec3::UnitZ().cross(along);
    const Vec3 shift = (relaxation.shift.left_m * left + relaxation.shift.up_m * left.norm() * Vec3::UnitZ()) *
                       std::min(from_fixed_m / kShiftRampM, 1.0);
    for (int part = 0; part < kShiftParts && !shift.isZero(); ++part)
      move_if_clear(field, bead, bead.position + shift / kShiftParts);
    beads.push_back(bead);
  }
  return beads;
}

/// Each bead moves to where it bends the chain least, which, unlike pulling the chain tight, keeps wide curves.
void smooth(const ClearanceField& field, std::vector<Bead>& beads, const Vec3& velocity) {
  const int last = static_cast<int>(beads.size()) - 1;
  const Vec3 first_step = beads[1].position - beads[0].position;
  const bool under_way = velocity.norm() > kUnderWayMps && velocity.dot(first_step) > 0;
  Vec3 behind = beads[0].position - (under_way ? Vec3(velocity.normalized() * first_step.norm()) : first_step);
  const auto at = [&](int i) -> Vec3 {
    if (i < 0) return behind;
    return i > last ? Vec3(2 * beads[last].position - beads[last - 1].position) : beads[i].position;
  };
  for (int pass = 0; pass < kSmoothingPasses; ++pass) {
    const double stiffness = pass < kSmoothingPasses - kUnbendingPasses ? kEarlyStiffness : 1;
    for (int i = 1; i < last; ++i) {
      const Vec3 taut = (at(i - 1) + at(i + 1)) / 2;
      const Vec3 unbent = (8 * taut - at(i - 2) - at(i + 2)) / 6;
      const Vec3 step = taut + (i == 1 ? 1 : stiffness) * (unbent - taut) - beads[i].position;
      if (step.norm() > kLeastMoveM) move_if_clear(field, beads[i], beads[i].position + step);
    }
  }
}

}  // namespace

std::vector<Vec3> straightened(const ClearanceField& field, std::span<const Vec3> path, double comfort_m) {
  std::vector<Vec3> kept{path.front()};
  double narrowest_m = comfort_m;
  for (std::size_t i = 1; i + 1 < path.size(); ++i) {
    narrowest_m = std::min(narrowest_m, field.least_along(path[i - 1], path[i], comfort_m));
    const double needed_m = std::min(narrowest_m, field.least_along(path[i], path[i + 1], comfort_m)) - kShortcutSlackM;
    if (field.least_along(kept.back(), path[i + 1], comfort_m, needed_m) >= needed_m) continue;
    kept.push_back(path[i]);
    narrowest_m = comfort_m;
  }
  if (path.size() > 1) kept.push_back(path.back());
  return kept;
}

std::vector<Vec3> relaxed(const ClearanceField& field, std::span<const Vec3> path, const Relaxation& relaxation) {
  std::vector<Vec3> points = subdivided(path, kBeadSpacingM);
  if (points.size() < 3) return points;
  std::vector<Bead> beads = pushed_from_walls(field, points, relaxation);
  smooth(field, beads, relaxation.velocity);
  std::ranges::transform(beads, points.begin(), &Bead::position);
  return subdivided(points, kWidestSpacingM);
}

}  // namespace myotis
