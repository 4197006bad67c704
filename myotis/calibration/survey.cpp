#include "myotis/calibration/survey.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/calibration/rigid_fit.h"
#include "myotis/core/errors.h"

namespace myotis {
namespace {

constexpr std::size_t kMinSurveyedPoints = 3;
/// A few points may fit better by chance than they were measured.
constexpr double kLeastSurveyNoiseM = 0.0005;
constexpr double kMaxSurveySigmaDeg = 0.5;

std::vector<double> misses_m(const std::vector<PointPair>& pairs) {
  const Pose T_a_b = fit_rigid(pairs);
  std::vector<double> misses;
  misses.reserve(pairs.size());
  for (const auto& [in_a, in_b] : pairs) misses.push_back((T_a_b * in_b - in_a).norm());
  return misses;
}

/// The root of the summed squared distances from the line that the known points lie nearest to.
double leverage_m(std::span<const SurveyedPoint> points) {
  Vec3 mean = Vec3::Zero();
  for (const SurveyedPoint& point : points) mean += point.known / static_cast<double>(points.size());
  Mat3 scatter = Mat3::Zero();
  for (const SurveyedPoint& point : points) scatter += (point.known - mean) * (point.known - mean).transpose();
  return std::sqrt(std::max(0.0, spectrum_of(scatter).values.tail<2>().sum()));
}

[[noreturn]] void refuse_misfit(std::span<const SurveyedPoint> points, std::vector<PointPair> pairs,
                                const std::string& source, double tolerance_m) {
  const std::vector<double> misses = misses_m(pairs);
  for (PointPair& pair : pairs) pair.in_a.x() *= -1;
  if (std::ranges::max(misses_m(pairs)) <= tolerance_m) {
    throw InputError(source +
                     ": the measured points are a mirror image of the known ones; give east as x and north "
                     "as y, and check that no two points are swapped");
  }
  const auto worst = std::ranges::max_element(misses);
  throw InputError(
      fmt::format("{}: the points do not fit within {} m, this one least, by {:.3f} m; measure it again, "
                  "and check that all are in metres and in their right rows",
                  points[worst - misses.begin()].where, tolerance_m, *worst));
}

}  // namespace

SurveyFit fit_survey(std::span<const SurveyedPoint> points, const std::string& source, double tolerance_m) {
  if (points.size() < kMinSurveyedPoints) {
    throw InputError(fmt::format("{}: too few points ({}) to determine a pose; measure at least {}, better 4", source,
                                 points.size(), kMinSurveyedPoints));
  }
  std::vector<PointPair> pairs;
  for (const SurveyedPoint& point : points) pairs.push_back({point.measured, point.known});
  const std::vector<double> misses = misses_m(pairs);
  if (std::ranges::max(misses) > tolerance_m) refuse_misfit(points, pairs, source, tolerance_m);

  double sum_m2 = 0;
  for (const double miss_m : misses) sum_m2 += square(miss_m);
  const auto count = static_cast<double>(points.size());
  const double noise_m = std::max(kLeastSurveyNoiseM, std::sqrt(sum_m2 / (3 * count - 6)));
  const double lever_m = leverage_m(points);
  if (degrees(noise_m) > kMaxSurveySigmaDeg * lever_m) {
    throw InputError(
        fmt::format("{}: the points are too nearly collinear ({:.3f} m from one line, with {:.4f} m of "
                    "noise) to determine the turn about it; add a point well off that line",
                    source, lever_m / std::sqrt(count), noise_m));
  }
  return {fit_rigid(pairs), std::sqrt(sum_m2 / count), degrees(noise_m / lever_m)};
}

}  // namespace myotis
