#pragma once

#include <span>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/sim/camera/renderer.h"
#include "myotis/sim/world/surroundings.h"

namespace myotis {

/// One UAV's colour cameras in flight.
class ColourImager {
 public:
  /// `artifacts` must outlive it. UAVs with one `looks_seed` see the same textures and clutter.
  ColourImager(std::span<const Scenario::Artifact> artifacts, std::uint64_t looks_seed, Random noise)
      : artifacts_(artifacts), renderer_(looks_seed, noise) {}

  /// At the end of `track`, which holds two poses or more. `index` is the camera's in the rig.
  CameraImage capture(int index, const Camera& camera, const Surroundings& surroundings,
                      std::span<const TimedPose> track);

 private:
  std::span<const Scenario::Artifact> artifacts_;
  Renderer renderer_;
  /// The artifacts, and after them what moves.
  std::vector<Prop> props_;
};

}  // namespace myotis
