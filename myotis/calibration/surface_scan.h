#pragma once

#include <optional>

#include "myotis/calibration/free_view.h"
#include "myotis/calibration/point_cloud.h"
#include "myotis/calibration/small_matrices.h"
#include "myotis/registration/point_to_plane.h"

namespace myotis {

struct OrientedPoint {
  Vec3 position;
  /// Towards the LiDAR.
  Vec3 normal;

  /// How the distance from the surface changes with a small motion about the origin.
  PoseCorrection gradient() const { return PlaneConstraint::plane_gradient(position, normal); }
};

/// The evenly thinned points of a scan that lie on flat surfaces, and the space that it saw free.
class SurfaceScan {
 public:
  explicit SurfaceScan(std::span<const Vec3f> cloud);

  const std::vector<OrientedPoint>& points() const { return points_; }
  const FreeView& view() const { return view_; }
  /// The nearest point, if it lies within `reach_m` and faces about the same way.
  const OrientedPoint* counterpart(const OrientedPoint& point, double reach_m) const;

 private:
  std::vector<OrientedPoint> points_;
  SearchableCloud positions_;
  FreeView view_;
};

/// A motion along which nearly all of the surfaces slide, as along a corridor. Noise in thousands of normals would pass
/// for knowledge of it, so only surfaces that clearly face it count.
std::optional<PoseCorrection> free_motion(const std::vector<OrientedPoint>& points);

}  // namespace myotis
