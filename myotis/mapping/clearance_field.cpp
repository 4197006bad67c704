#include "myotis/mapping/clearance_field.h"

#include <algorithm>

namespace myotis {
namespace {

/// A step is this share of the clearance, since such a chord comes only 1% closer to an obstacle than its ends.
constexpr double kChordShare = 0.3;
constexpr double kShortestChordM = 0.1;
/// A climb ends when less than this share of the pull lies across its axis.
constexpr double kLeastPullShare = 0.1;
/// Two obstacles face each other if the sum of the directions away from them is shorter.
constexpr double kLeastRidgeLength = 0.7;

}  // namespace

double ClearanceField::least_along(const Vec3& a, const Vec3& b, double reach_m, double enough_m) const {
  constexpr double kLookFurtherM = 0.6;
  const double length_m = (b - a).norm();
  const Vec3 direction = (b - a).normalized();
  double least_m = reach_m;
  for (double along_m = 0;;) {
    const double here_m = clearance(a + std::min(along_m, length_m) * direction, least_m + kLookFurtherM);
    least_m = std::min(least_m, here_m);
    if (least_m < enough_m || along_m >= length_m) return least_m;
    along_m += std::max({here_m - least_m, kChordShare * least_m, kShortestChordM});
  }
}

ClearanceField::Climbed ClearanceField::climb(const Vec3& start, const Vec3& axis, double wanted_m,
                                              double max_move_m) const {
  constexpr int kMaxTries = 8;
  constexpr double kLeastStepM = 0.012;
  Vec3 position = start;
  Clearance here = nearest(start, wanted_m);
  Vec3 pull = here.away;
  double step_m =
      std::min({wanted_m - here.distance_m, max_move_m / 2, kChordShare * here.distance_m + kShortestChordM});
  for (int tries = 0; tries < kMaxTries && step_m > kLeastStepM && here.distance_m < wanted_m; ++tries) {
    const Vec3 across = pull - pull.dot(axis) * axis;
    if (across.norm() < kLeastPullShare) break;
    const Vec3 tried = position + step_m * across.normalized();
    const Clearance there = (tried - start).norm() <= max_move_m ? nearest(tried, wanted_m) : Clearance{};
    if (there.distance_m > here.distance_m) {
      position = tried;
      here = there;
      pull = here.away;
    } else {
      // Past a ridge between two obstacles: follow the ridge, or, where they face each other, step more finely.
      const Vec3 ridge = here.away + there.away;
      pull = pull == here.away && ridge.norm() > kLeastRidgeLength ? ridge : here.away;
      step_m /= 2;
    }
  }
  return {position, here.distance_m};
}

}  // namespace myotis
