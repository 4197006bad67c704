#include "myotis/localization/inertial/reflectivity_map.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <cmath>

namespace myotis {
namespace {

/// Further off, the rays are too few to show a patch.
constexpr double kPatternRangeM = 8;
constexpr double kOnPlaneM = 0.1;
constexpr std::size_t kLeastPatternSamples = 150;
/// Less may be the fit's own error, which moves along with the LiDAR.
constexpr double kLeastMeanContrast = 0.04;
constexpr double kMostContrast = 0.5;

constexpr double kPatternCellM = 0.15;
/// A full cell stays as it is, so that it is not dragged along.
constexpr float kFullPatternCell = 4;
constexpr double kShiftStepM = 0.08;
constexpr int kShiftStepsEachWay = 6;
/// The misfit at the right shift, over that of unrelated patterns, and over the misfit two steps away.
constexpr double kMostPatternMisfit = 0.35;
constexpr double kMostMisfitToNeighbours = 0.8;

constexpr int kResponseTerms = 7;
using ResponseTerms = Eigen::Matrix<double, kResponseTerms, 1>;

ResponseTerms response_terms(const PlaneMatch& match) {
  const double range_m = match.arm.norm();
  const double cosine = std::abs(match.arm.dot(match.normal)) / range_m;
  const double reach = range_m / kPatternRangeM;
  return ResponseTerms{{1, cosine, square(cosine), reach, square(reach), reach * square(reach), square(square(reach))}};
}

}  // namespace

std::vector<ReflectivitySample> reflectivity_of(std::span<const LidarPoint> points, const PlacedScan& placed,
                                                const PlaneMap& planes) {
  constexpr double kRidge = 1e-6;
  std::vector<PlaneMatch> matches = planes.match(placed, PlaneAge::kAny);
  std::erase_if(matches, [&](const PlaneMatch& match) {
    return match.arm.norm() > kPatternRangeM || std::abs(match.distance_m) > kOnPlaneM ||
           !(points[match.point].intensity > 0);
  });
  if (matches.size() < kLeastPatternSamples) return {};

  using Products = Eigen::Matrix<double, kResponseTerms, kResponseTerms>;
  Products products = kRidge * Products::Identity();
  ResponseTerms sums = ResponseTerms::Zero();
  for (const PlaneMatch& match : matches) {
    const ResponseTerms terms = response_terms(match);
    products += terms.lazyProduct(terms.transpose());
    sums += std::log(points[match.point].intensity) * terms;
  }
  const ResponseTerms response = products.llt().solve(sums);

  std::vector<ReflectivitySample> samples;
  samples.reserve(matches.size());
  double total = 0;
  for (const PlaneMatch& match : matches) {
    const double contrast = std::clamp(std::log(points[match.point].intensity) - response.dot(response_terms(match)),
                                       -kMostContrast, kMostContrast);
    total += std::abs(contrast);
    // On the plane, so that the range's noise does not spread a wall over several layers of cells.
    samples.push_back({placed.origin + match.arm - match.distance_m * match.normal, static_cast<float>(contrast)});
  }
  if (total < kLeastMeanContrast * static_cast<double>(samples.size())) samples.clear();
  return samples;
}

void ReflectivityMap::insert(std::span<const ReflectivitySample> samples) {
  for (const ReflectivitySample& sample : samples) {
    Cell& cell = cells_[cell_key(askew_cell_of(in_askew_grid(sample.position), kPatternCellM))];
    if (cell.count < kFullPatternCell) cell.mean += (sample.contrast - cell.mean) / ++cell.count;
  }
}

std::optional<double> ReflectivityMap::match(std::span<const ReflectivitySample> samples, const Vec3& direction) const {
  struct Tally {
    double misfit = 0;
    double unrelated = 0;
    std::size_t count = 0;
  };
  std::array<Tally, 2 * kShiftStepsEachWay + 1> tallies;
  const Vec3 step = in_askew_grid(kShiftStepM * direction);
  for (const ReflectivitySample& sample : samples) {
    Vec3 place = in_askew_grid(sample.position) - kShiftStepsEachWay * step;
    for (Tally& tally : tallies) {
      if (const auto cell = cells_.find(cell_key(askew_cell_of(place, kPatternCellM))); cell != cells_.end()) {
        tally.misfit += square(sample.contrast - cell->second.mean);
        tally.unrelated += square(sample.contrast) + square(cell->second.mean);
        ++tally.count;
      }
      place += step;
    }
  }
  const auto misfit = [](const Tally& tally) {
    return tally.count < kLeastPatternSamples ? 1 : tally.misfit / tally.unrelated;
  };
  const auto best = std::ranges::min_element(tallies.begin() + 2, tallies.end() - 2, {}, misfit);
  if (misfit(*best) >
      std::min(kMostPatternMisfit, kMostMisfitToNeighbours * std::min(misfit(best[-2]), misfit(best[2])))) {
    return std::nullopt;
  }
  // The lowest point of the parabola through the best and its neighbours.
  const double bend = misfit(best[-1]) - 2 * misfit(*best) + misfit(best[1]);
  if (bend <= 0) return std::nullopt;
  const double between = (misfit(best[-1]) - misfit(best[1])) / (2 * bend);
  return kShiftStepM *
         (static_cast<double>(best - tallies.begin() - kShiftStepsEachWay) + std::clamp(between, -1.0, 1.0));
}

}  // namespace myotis
