#pragma once

#include <cstdint>
#include <vector>

#include "myotis/sim/camera/shape.h"

namespace myotis {

/// The fine structure of a surface.
struct SurfaceGrain {
  /// Cells of the grain's table per metre, along each axis.
  Eigen::Array3f cells_per_m;
  float contrast = 0;
  /// Joints or strata lie where this, times the position, is a whole number.
  Vec3f seams_per_m;
  /// The share of the way from one seam to the next that is dark.
  float seam_share = 0;
};

/// Solid textures of rock, concrete and timber. A mesh does not say what it is made of, so they take turns in zones.
class Materials {
 public:
  struct Sample {
    LinearRgb albedo;
    const SurfaceGrain* grain;
  };

  explicit Materials(std::uint64_t seed);

  /// What changes only over decimetres.
  Sample at(const Vec3f& point) const;

  /// Within -1..1; it repeats every kSide cells.
  float noise(int x, int y, int z) const {
    return static_cast<float>(noise_[((x & kMask) * kSide + (y & kMask)) * kSide + (z & kMask)]) / 127;
  }

 private:
  static constexpr int kSide = 64;
  static constexpr int kMask = kSide - 1;

  float smooth_noise(const Vec3f& cell) const;

  std::uint64_t seed_;
  std::vector<std::int8_t> noise_;
};

}  // namespace myotis
