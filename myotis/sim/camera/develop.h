#pragma once

#include <vector>

#include "myotis/core/image.h"
#include "myotis/core/random.h"
#include "myotis/sim/camera/canvas.h"

namespace myotis {

/// Air that scatters the lamps' light.
struct Haze {
  Box extent;
  /// This much of it leaves 1/e of what lies behind.
  float length_m = 1;
};

void add_haze(const Haze& haze, Canvas& canvas);

/// Turns light into an image as a lens and a sensor would: with motion blur, a gamma of 2, and noise.
class ImageSensor {
 public:
  static constexpr double kExposureS = 0.008;

  explicit ImageSensor(Random random);

  /// `T_opened_closed` is the camera's motion while the shutter is open.
  RgbImage develop(const Canvas& canvas, const Pose& T_opened_closed);

 private:
  Random random_;
  /// Of unit sigma. Each run of pixels takes a stretch of it at random.
  std::vector<float> noise_;
};

}  // namespace myotis
