#pragma once

#include <cstdint>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/localization/surface_patch.h"

namespace myotis {

/// The planes in one cube of the map. Points are kept only until their plane is well known. It is then settled and
/// never changes, so that a revisit is drawn to the old map and does not drag it along.
class PlaneCell {
 public:
  /// Of the planes that face the ray, the one that explains the point best; null if there is none.
  const SurfacePatch* nearest(const Vec3f& position, const Vec3f& ray, SurfaceNoise noise) const;

  /// Ignores a point that a settled plane explains. True, once a scan at most, if refit() is due.
  bool add(const SurfacePoint& point, SurfaceNoise noise);
  void refit(SurfaceNoise noise, Random& random);
  /// Settles the planes as they are, and frees the points.
  void close();

  bool is_open() const { return points_.capacity() > 0; }
  std::uint32_t last_scan() const { return last_scan_; }
  std::size_t bytes() const;

 private:
  bool is_explained(const SurfacePoint& point, SurfaceNoise noise) const;

  /// The settled ones come first.
  std::vector<SurfacePatch> patches_;
  std::vector<SurfacePoint> points_;
  std::uint32_t last_scan_ = 0;
  std::uint16_t settled_ = 0;
  std::uint16_t points_since_refit_ = 0;
  /// Points offered by the last scan, and the step at which they are taken.
  std::uint16_t offered_ = 0;
  std::uint16_t stride_ = 1;
};

}  // namespace myotis
