#pragma once

#include <vector>

#include "myotis/core/readings.h"
#include "myotis/sim/camera/renderer.h"

namespace myotis {

struct LabelledImage {
  RgbImage pixels;
  /// Around what shows of each artifact, with a score of 1.
  std::vector<Detection> labels;
};

/// Images to train and test a detector on. A UAV's camera wanders through a world at random, and for each image
/// artifacts and more clutter are set down afresh on the floors in view.
class StagedViews {
 public:
  /// `world` must outlive it. `start` is in free air.
  StagedViews(const World& world, std::vector<Camera> cameras, const Vec3& start, std::uint64_t seed);

  LabelledImage next();

 private:
  void wander();
  CameraShot aim();
  /// Somewhere in view where `shape` looks neither tiny nor huge, and touches none of `others`.
  std::optional<Prop> set_down(PaintedShape shape, const CameraShot& shot, const std::vector<Prop>& others);

  const World& world_;
  std::vector<Camera> cameras_;
  Random random_;
  Renderer renderer_;
  Vec3 position_;
  double course_ = 0;
};

}  // namespace myotis
