#pragma once

#include "myotis/onboard/frame_pacer.h"
#include "myotis/onboard/onboard_state.h"

namespace myotis {

/// Cameras may run faster; the frames between are never decoded.
inline constexpr Duration kFramePeriod = std::chrono::milliseconds(200);

FrameCounts total_of(const std::vector<FramePacer>& pacers);

/// The localization thread's work.
class LocalizationLoop {
 public:
  explicit LocalizationLoop(OnboardState& shared) : shared_(shared) {}

  void step();
  FrameCounts counts() const { return tally_ ? tally_->counts() : FrameCounts{}; }

 private:
  OnboardState& shared_;
  /// At the LiDAR's own rate: it only counts.
  std::optional<FramePacer> tally_;
};

/// The vision thread's work: each camera's newest frame in turn. No frame waits behind an older one.
class VisionLoop {
 public:
  explicit VisionLoop(OnboardState& shared)
      : shared_(shared), pacers_(shared.config.topics.colour_cameras.size(), FramePacer(kFramePeriod)) {}

  void step();
  FrameCounts counts() const { return total_of(pacers_); }

 private:
  void look_through(int camera, Time now);

  OnboardState& shared_;
  std::vector<FramePacer> pacers_;
};

}  // namespace myotis
