#pragma once

#include <optional>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/core/random.h"
#include "myotis/core/readings.h"
#include "myotis/sim/sensors/look_alikes.h"
#include "myotis/sim/world/surroundings.h"

namespace myotis {

/// The boxes that a neural network would find in the colour cameras' images, without rendering them.
class ModelledDetector {
 public:
  ModelledDetector(const DetectorModel& model, Random random, LookAlikes look_alikes = {})
      : model_(model), random_(random), look_alikes_(std::move(look_alikes)) {}

  /// `index` is the camera's in the rig.
  DetectionFrame detect(int index, const Camera& camera, const Surroundings& surroundings, const TimedPose& pose);

 private:
  Detection detection_of(ArtifactClass kind, const Eigen::AlignedBox2d& box_px, const Camera& camera,
                         double wrong_class_share);
  Detection false_detection(const Camera& camera);
  double score_around(double mean);

  DetectorModel model_;
  Random random_;
  LookAlikes look_alikes_;
};

}  // namespace myotis
