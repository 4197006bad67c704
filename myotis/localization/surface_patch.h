#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "myotis/core/geometry.h"

// Positions are relative to the anchor of a cell of the map.
namespace myotis {

struct SurfacePoint {
  Vec3f position;
  /// The unit direction of the ray that hit.
  Vec3f ray;
  std::uint32_t scan = 0;
};

/// How far a point may lie from its plane. Range noise lies along the ray, so the more a ray grazes, the less it errs.
struct SurfaceNoise {
  /// Stands for errors of the pose, and for surfaces that are not quite flat.
  static constexpr float kLeastSigmaM = 0.01F;

  float range_sigma_m;

  /// `cosine` is between the ray and the normal.
  float variance(float cosine) const {
    return range_sigma_m * range_sigma_m * cosine * cosine + kLeastSigmaM * kLeastSigmaM;
  }
};

/// The part of a plane within one cell.
struct SurfacePatch {
  /// Points to the side from which it was seen.
  Vec3f normal = Vec3f::Zero();
  float offset_m = 0;
  /// Of the true surface about the plane, in m²: its roughness and the error of the fit.
  float variance = 0;
  /// The error of the normal, in radians.
  float tilt_sigma = 0;
  /// Between the normal and its points' rays. A bias of the ranges has moved the plane by that share of itself.
  float mean_cosine = 0;
  int points = 0;
  /// It has many points and stops the rays, so it may be the only evidence in some direction.
  bool proven = false;

  float distance_to(const Vec3f& point) const { return normal.dot(point) - offset_m; }
};

/// The plane nearest to the points; nothing if they are too few or lie along a line.
std::optional<SurfacePatch> fit_patch(std::span<const SurfacePoint> points, SurfaceNoise noise);

}  // namespace myotis
