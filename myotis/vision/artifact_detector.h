#pragma once

#include <memory>
#include <vector>

#include "myotis/core/fields.h"
#include "myotis/core/image.h"
#include "myotis/core/readings.h"
#include "myotis/vision/detector_network.h"

namespace myotis {

struct VisionSettings {
  /// Raise it if false boxes get confirmed, and lower it if artifacts in plain view are missed.
  double min_score = 0.9;

  Fields fields() { return {{"min_score", &min_score, 0.01, 0.99}}; }
};

/// Finds artifacts in images with a neural network, on the caller's thread. Use each from one thread at a time.
class ArtifactDetector {
 public:
  /// Throws InputError if the network cannot be run, is of no known family, or does not fit its class map.
  explicit ArtifactDetector(const DetectorNetwork& network, const VisionSettings& settings = {});
  ArtifactDetector(ArtifactDetector&&) noexcept;
  ~ArtifactDetector();

  /// For an image of any size; the best box first. A YOLO gets it scaled to fit its input.
  std::vector<Detection> detect(const RgbImage& image);

 private:
  struct Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace myotis
