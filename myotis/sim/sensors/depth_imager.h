#pragma once

#include <vector>

#include "myotis/core/motion.h"
#include "myotis/core/readings.h"
#include "myotis/sim/sensors/range_finder.h"

namespace myotis {

/// A depth camera with a global shutter.
class DepthImager {
 public:
  /// `index` is the camera's in the rig, and `camera` is as it is truly mounted.
  DepthImager(int index, const Camera& camera, const DepthModel& model, Random random, const RangeFlaws& flaws = {});

  DepthImage capture(const Surroundings& surroundings, const TimedPose& pose);

 private:
  /// A square of pixels that one packet covers.
  struct Tile {
    RayPacket::Vectors direction;
    std::array<int, RayPacket::kSize> pixel;
    AirframeRanges airframe;
  };

  int index_;
  Camera camera_;
  RangeFinder range_finder_;
  std::vector<Tile> tiles_;
};

}  // namespace myotis
