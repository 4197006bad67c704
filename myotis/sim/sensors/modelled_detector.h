#pragma once

#include <optional>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/core/random.h"
#include "myotis/core/readings.h"
#include "myotis/sim/world/surroundings.h"

namespace myotis {

/// The boxes that a neural network would find in the colour cameras' images, without rendering them.
class ModelledDetector {
 public:
  ModelledDetector(const DetectorModel& model, Random random) : model_(model), random_(random) {}

  /// `index` is the camera's in the rig.
  DetectionFrame detect(int index, const Camera& camera, const Surroundings& surroundings, const TimedPose& pose);

 private:
  Detection true_detection(ArtifactClass kind, const Eigen::AlignedBox2d& box_px, const Camera& camera);
  Detection false_detection(const Camera& camera);
  double score_around(double mean);

  DetectorModel model_;
  Random random_;
};

}  // namespace myotis
