#include "myotis/localization/plane_cell.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "myotis/localization/patch_finder.h"

namespace myotis {
namespace {

constexpr std::size_t kMaxPatches = 12;
constexpr std::size_t kFirstRefitPoints = 14;
constexpr int kSettledPoints = 80;
constexpr int kMinPointsAtClosing = 20;
constexpr std::size_t kFullPoints = 192;
/// So that a plane rests on many poses.
constexpr int kPointsPerScan = 8;
constexpr float kExplainedSigmas = 3;
constexpr float kBackFaceCosine = 0.02F;
constexpr float kTwinM = 0.08F;

/// The square of the point's distance from the plane, in sigmas. Infinite if the ray comes from behind.
inline float misfit_to(const SurfacePatch& patch, const Vec3f& position, const Vec3f& ray, SurfaceNoise noise) {
  const float cosine = patch.normal.dot(ray);
  const float distance = patch.distance_to(position);
  const float misfit = distance * distance / noise.variance(cosine);
  return cosine < kBackFaceCosine ? misfit : std::numeric_limits<float>::infinity();
}

/// The tails of a plane's noise, or the plane seen again from a slightly wrong pose, would make a twin of it.
bool are_twins(const SurfacePatch& a, const SurfacePatch& b, const Vec3f& on_b) {
  return a.normal.dot(b.normal) > 0.95F && std::abs(a.distance_to(on_b)) < kTwinM;
}

}  // namespace

const SurfacePatch* PlaneCell::nearest(const Vec3f& position, const Vec3f& ray, SurfaceNoise noise,
                                       PlaneAge age) const {
  const SurfacePatch* best = nullptr;
  float least = std::numeric_limits<float>::infinity();
  for (const SurfacePatch& patch : std::span(patches_.data(), age == PlaneAge::kOld ? old_ : patches_.size())) {
    const float misfit = misfit_to(patch, position, ray, noise);
    best = misfit < least ? &patch : best;
    least = std::min(least, misfit);
  }
  return best;
}

bool PlaneCell::is_explained(const SurfacePoint& point, SurfaceNoise noise) const {
  return std::any_of(patches_.begin(), patches_.begin() + settled_, [&](const SurfacePatch& patch) {
    return misfit_to(patch, point.position, point.ray, noise) < kExplainedSigmas * kExplainedSigmas;
  });
}

bool PlaneCell::add(const SurfacePoint& point, SurfaceNoise noise) {
  if (settled_ == kMaxPatches || is_explained(point, noise)) return false;
  const bool new_scan = point.scan != last_scan_;
  if (new_scan) {
    stride_ = 1 + offered_ / kPointsPerScan;
    offered_ = 0;
    last_scan_ = point.scan;
  }
  // The first point is always taken, so that a new cell is open, and in time is closed.
  const bool taken =
      points_.empty() || ((offered_ + point.scan) % stride_ == 0 && offered_ < 2 * kPointsPerScan * stride_);
  ++offered_;
  if (taken && points_.size() < PatchFinder::kMaxPoints) {
    points_.push_back(point);
    ++points_since_refit_;
  }
  const bool doubled = points_since_refit_ >= std::max<std::size_t>(kFirstRefitPoints, points_.size() / 2);
  return new_scan && (doubled || points_.size() >= kFullPoints);
}

void PlaneCell::refit(SurfaceNoise noise, Random& random) {
  const bool full = points_.size() >= kFullPoints;
  const std::vector<SurfacePatch> guesses(patches_.begin() + settled_, patches_.end());
  const std::size_t settled_before = settled_;
  patches_.resize(settled_);
  points_since_refit_ = 0;

  PatchFinder finder(points_, noise);
  while (patches_.size() < kMaxPatches) {
    const std::optional<FoundPatch> found = finder.next(guesses, random);
    if (!found) break;
    const auto is_twin = [&](const SurfacePatch& other) { return are_twins(other, found->patch, found->centre); };
    if (std::ranges::any_of(patches_, is_twin)) continue;
    patches_.push_back(found->patch);
    if (found->patch.points >= kSettledPoints || (full && settled_ == settled_before)) {
      std::swap(patches_[settled_++], patches_.back());
    }
  }

  if (settled_ > settled_before) {
    std::erase_if(points_, [&](const SurfacePoint& point) { return is_explained(point, noise); });
  } else if (full) {
    points_.erase(points_.begin(), points_.begin() + std::ssize(points_) / 2);
  }
}

void PlaneCell::close() {
  const auto is_weak = [](const SurfacePatch& patch) { return patch.points < kMinPointsAtClosing; };
  patches_.erase(std::remove_if(patches_.begin() + settled_, patches_.end(), is_weak), patches_.end());
  old_ = settled_ = patches_.size();
  patches_.shrink_to_fit();
  points_ = std::vector<SurfacePoint>();
  points_since_refit_ = 0;
}

std::size_t PlaneCell::bytes() const {
  return sizeof(*this) + patches_.capacity() * sizeof(SurfacePatch) + points_.capacity() * sizeof(SurfacePoint);
}

}  // namespace myotis
