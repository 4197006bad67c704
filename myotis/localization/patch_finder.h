#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/localization/surface_patch.h"

namespace myotis {

struct FoundPatch {
  SurfacePatch patch;
  /// The mean of its points.
  Vec3f centre;
};

/// Splits the points of one cell into planes, by RANSAC: a wall, a rib on it and the rib's side each get their own.
class PatchFinder {
 public:
  static constexpr std::size_t kMaxPoints = 256;

  /// Takes at most kMaxPoints, in the order of their scans. They must outlive the finder.
  PatchFinder(std::span<const SurfacePoint> points, SurfaceNoise noise);

  /// The plane that explains most of the points that earlier calls left. `guesses` are tried first.
  std::optional<FoundPatch> next(std::span<const SurfacePatch> guesses, Random& random);

 private:
  using Column = std::array<float, kMaxPoints>;

  SurfacePatch best_candidate(std::span<const SurfacePatch> guesses, Random& random);
  /// Fills `fit_`, and returns its sum.
  float score(const SurfacePatch& patch);
  std::vector<SurfacePoint> fitting_points() const;
  void remove_fitting_points();
  bool is_crossed(const FoundPatch& found, const std::vector<SurfacePoint>& on_patch) const;

  SurfaceNoise noise_;
  std::span<const SurfacePoint> all_points_;
  /// Those that are left.
  std::vector<SurfacePoint> points_;
  /// The points' positions and rays again, by coordinate, for vector instructions.
  std::array<Column, 6> columns_;
  /// For each point: 1 on the plane last scored, falling to 0 at the edge of its noise.
  Column fit_;
};

}  // namespace myotis
