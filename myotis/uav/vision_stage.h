#pragma once

#include <map>
#include <optional>

#include "myotis/mission/uav_config.h"
#include "myotis/uav/stage_messages.h"
#include "myotis/vision/artifact_detector.h"

namespace myotis {

/// The stage that runs once a colour image: finds artifacts in it, and takes a picture of each.
class VisionStage {
 public:
  VisionStage(const UavConfig& config, const StageTiming& timing, Mailboxes& mail)
      : config_(config), latency_(timing.vision_latency), mail_(mail) {}

  void step(Time now);

 private:
  bool fits_its_camera(const CameraImage& image) const;
  void take_wanted_shots(Time now, const CameraImage& image);

  const UavConfig& config_;
  Duration latency_;
  Mailboxes& mail_;
  /// By camera.
  std::multimap<int, PhotoShot> wanted_;
  /// Loaded at the first image, as a UAV that is given boxes needs none.
  std::optional<ArtifactDetector> detector_;
};

}  // namespace myotis
