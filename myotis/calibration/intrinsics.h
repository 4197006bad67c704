#pragma once

#include <span>

#include "myotis/calibration/checkerboard.h"
#include "myotis/calibration/view_outcome.h"
#include "myotis/core/camera.h"

namespace myotis {

struct IntrinsicsFit {
  Camera camera;
  /// The root mean square of the corners' distances from where `camera` puts them.
  double residual_px = 0;
  double focal_sigma_px = 0;
  std::vector<ViewOutcome> views;
};

/// Focal lengths, centre and distortion from photographs of one size. Throws InputError if they cannot determine them.
IntrinsicsFit calibrate_intrinsics(std::span<const BoardPhoto> photos, const Checkerboard& board);

}  // namespace myotis
