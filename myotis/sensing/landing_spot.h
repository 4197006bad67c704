#pragma once

#include "myotis/core/fields.h"
#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

namespace myotis {

struct LandingSpotSettings {
  /// The side of the square that must be flat.
  double size_m = 1;
  double max_slope_deg = 12;
  /// How far the floor may stand out from its plane, or sink below it.
  double max_bump_m = 0.04;
  /// The depth camera's standard deviation, as a share of the range.
  double depth_noise = 0.01;

  Fields fields() {
    return {{"size_m", &size_m, 0.3, 5},
            {"max_slope_deg", &max_slope_deg, 1, 30},
            {"max_bump_m", &max_bump_m, 0.01, 0.3},
            {"depth_noise", &depth_noise, 0, 0.05}};
  }
};

enum class Landability { kSafe, kUnsafe, kUnknown };

struct LandingSpot {
  /// Unknown from too low to see the whole square, from too high to see bumps, and where returns are missing. With the
  /// X500's camera and the defaults, it can tell from 0.7 m to 4 m above the floor.
  Landability verdict = Landability::kUnknown;
  /// The square's centre on the floor, in the world frame. Not set when the verdict is unknown, nor is the slope.
  Vec3 position = Vec3::Zero();
  double slope = 0;
};

/// Judges the square of floor in the middle of a downward camera's image.
LandingSpot detect_landing_spot(const DepthImage& image, const DepthCamera& camera, const Pose& T_world_body,
                                const LandingSpotSettings& settings);

}  // namespace myotis
