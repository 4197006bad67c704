#include "myotis/localization/patch_finder.h"

#include <algorithm>

namespace myotis {
namespace {

constexpr std::size_t kMinPatchPoints = 10;
/// Moving things smear over this many scans, and so make no plane.
constexpr int kMinPatchScans = 5;
constexpr float kFitSigmas = 2.5F;
/// The points of one ring lie in a plane with their rays, whatever they hit.
constexpr float kMinCosine = 0.02F;
constexpr int kMaxDraws = 32;
/// Drawing ends when a plane as good as the best should have come up this often.
constexpr float kExpectedFinds = 2;
constexpr int kRefinements = 2;
constexpr std::size_t kMinProvenPoints = 20;
constexpr float kMiddleSigmas = 1.5F;
constexpr float kMaxCrossingShare = 0.1F;

SurfacePatch plane_through(const SurfacePoint& a, const Vec3f& b, const Vec3f& c) {
  Vec3f normal = (b - a.position).cross(c - a.position).normalized();
  if (normal.dot(a.ray) > 0) normal = -normal;
  return {.normal = normal, .offset_m = normal.dot(a.position)};
}

Vec3f centre_of(const std::vector<SurfacePoint>& points) {
  Vec3f sum = Vec3f::Zero();
  for (const SurfacePoint& point : points) sum += point.position;
  return sum / static_cast<float>(points.size());
}

int scans_among(const std::vector<SurfacePoint>& points) {
  int scans = 1;
  for (std::size_t i = 1; i < points.size(); ++i) scans += static_cast<int>(points[i].scan != points[i - 1].scan);
  return scans;
}

}  // namespace

PatchFinder::PatchFinder(std::span<const SurfacePoint> points, SurfaceNoise noise)
    : noise_(noise), all_points_(points), points_(points.begin(), points.end()) {
  fit_.fill(0);
  remove_fitting_points();
}

std::optional<FoundPatch> PatchFinder::next(std::span<const SurfacePatch> guesses, Random& random) {
  while (points_.size() >= kMinPatchPoints) {
    std::optional<SurfacePatch> patch = best_candidate(guesses, random);
    std::vector<SurfacePoint> on_patch;
    for (int i = 0; i < kRefinements && patch; ++i) {
      score(*patch);
      on_patch = fitting_points();
      patch = fit_patch(on_patch, noise_);
    }
    if (on_patch.size() < kMinPatchPoints) break;
    remove_fitting_points();
    if (!patch || scans_among(on_patch) < kMinPatchScans) continue;
    FoundPatch found{*patch, centre_of(on_patch)};
    found.patch.proven = on_patch.size() >= kMinProvenPoints && !is_crossed(found, on_patch);
    return found;
  }
  return std::nullopt;
}

/// A plane across a corner, or in the trail of a moving thing, is no wall: other rays that aim at its middle end behind
/// it or before it.
bool PatchFinder::is_crossed(const FoundPatch& found, const std::vector<SurfacePoint>& on_patch) const {
  const SurfacePatch& patch = found.patch;
  const auto count = static_cast<float>(on_patch.size());
  Eigen::Matrix3f scatter = count * patch.normal * patch.normal.transpose();
  for (const SurfacePoint& point : on_patch) {
    scatter.noalias() += (point.position - found.centre) * (point.position - found.centre).transpose();
  }
  const Eigen::Matrix3f inverse_spread = count * scatter.inverse();
  const auto crosses = [&](const SurfacePoint& point) {
    const float distance = patch.distance_to(point.position);
    const float cosine = patch.normal.dot(point.ray);
    if (cosine > -kMinCosine || square(distance) < square(kFitSigmas) * noise_.variance(cosine)) {
      return false;
    }
    const Vec3f crossing = point.position - distance / cosine * point.ray - found.centre;
    return crossing.dot(inverse_spread * crossing) < square(kMiddleSigmas);
  };
  return static_cast<float>(std::ranges::count_if(all_points_, crosses)) > kMaxCrossingShare * count;
}

SurfacePatch PatchFinder::best_candidate(std::span<const SurfacePatch> guesses, Random& random) {
  SurfacePatch best;
  float best_share = 0;
  const auto consider = [&](const SurfacePatch& candidate) {
    const float share = score(candidate) / static_cast<float>(points_.size());
    if (share <= best_share) return;
    best = candidate;
    best_share = share;
  };
  for (const SurfacePatch& guess : guesses) consider(guess);
  for (int draw = 0; draw < kMaxDraws && draw * best_share * best_share * best_share < kExpectedFinds; ++draw) {
    const SurfacePoint& a = points_[random.index(points_.size())];
    const SurfacePoint& b = points_[random.index(points_.size())];
    const SurfacePoint& c = points_[random.index(points_.size())];
    consider(plane_through(a, b.position, c.position));
  }
  return best;
}

float PatchFinder::score(const SurfacePatch& patch) {
  const float nx = patch.normal.x();
  const float ny = patch.normal.y();
  const float nz = patch.normal.z();
  const float offset_m = patch.offset_m;
  const SurfaceNoise noise = noise_;
  const std::size_t count = points_.size();
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t i = 0; i < count; ++i) {
    const float distance = nx * columns_[0][i] + ny * columns_[1][i] + nz * columns_[2][i] - offset_m;
    const float cosine = nx * columns_[3][i] + ny * columns_[4][i] + nz * columns_[5][i];
    const float fit = 1 - distance * distance / (kFitSigmas * kFitSigmas * noise.variance(cosine));
    const float near_fit = fit > 0 ? fit : 0;
    const float facing_fit = cosine < -kMinCosine ? near_fit : 0;
    fit_[i] = facing_fit;
    sum += facing_fit;
  }
  return sum;
}

std::vector<SurfacePoint> PatchFinder::fitting_points() const {
  std::vector<SurfacePoint> fitting;
  fitting.reserve(points_.size());
  for (std::size_t i = 0; i < points_.size(); ++i) {
    if (fit_[i] > 0) fitting.push_back(points_[i]);
  }
  return fitting;
}

void PatchFinder::remove_fitting_points() {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    if (fit_[i] > 0) continue;
    points_[kept] = points_[i];
    for (int axis = 0; axis < 3; ++axis) {
      columns_[axis][kept] = points_[i].position[axis];
      columns_[3 + axis][kept] = points_[i].ray[axis];
    }
    ++kept;
  }
  points_.resize(kept);
}

}  // namespace myotis
