#pragma once

#include <cstdint>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/localization/surface_patch.h"

namespace myotis {

enum class PlaneAge {
  kAny,
  /// Only planes from earlier visits: those that a cell had when it was last closed.
  kOld
};

/// The planes in one cell of the map. Points are kept only until their plane is well known. It is then settled and
/// never changes, so that a revisit is drawn to the old map and does not drag it along.
class PlaneCell {
 public:
  /// Positions in the cell are relative to `anchor`, which keeps them precise however far from the origin it lies.
  explicit PlaneCell(const Vec3f& anchor) : anchor_(anchor) {}
  Vec3f from_anchor(const Vec3& point) const { return (point - anchor_.cast<double>()).cast<float>(); }

  /// Of the planes that face the ray, the one that explains the point best; null if there is none.
  const SurfacePatch* nearest(const Vec3f& position, const Vec3f& ray, SurfaceNoise noise, PlaneAge age) const;

  /// Ignores a point that a settled plane explains. True, once a scan at most, if refit() is due.
  bool add(const SurfacePoint& point, SurfaceNoise noise);
  void refit(SurfaceNoise noise, Random& random);
  /// Settles the planes that have enough points, and frees the points.
  void close();

  bool empty() const { return patches_.empty(); }
  bool is_open() const { return points_.capacity() > 0; }
  std::uint32_t last_scan() const { return last_scan_; }
  std::size_t bytes() const;

 private:
  bool is_explained(const SurfacePoint& point, SurfaceNoise noise) const;

  /// The old ones come first, then the other settled ones.
  std::vector<SurfacePatch> patches_;
  std::vector<SurfacePoint> points_;
  Vec3f anchor_;
  std::uint32_t last_scan_ = 0;
  std::uint16_t old_ = 0;
  std::uint16_t settled_ = 0;
  std::uint16_t points_since_refit_ = 0;
  /// Points offered by the last scan, and the step at which they are taken.
  std::uint16_t offered_ = 0;
  std::uint16_t stride_ = 1;
};

}  // namespace myotis
