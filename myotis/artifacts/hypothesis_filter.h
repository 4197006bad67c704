#pragma once

#include <memory>
#include <span>
#include <vector>

#include "myotis/artifacts/hypothesis.h"
#include "myotis/artifacts/locate_detection.h"
#include "myotis/core/fields.h"

namespace myotis {

struct HypothesisFilterSettings {
  /// Raise it if the detector's false boxes get confirmed.
  int detections_to_confirm = 4;
  /// How long an unconfirmed hypothesis waits for its next detection.
  double glimpse_lifetime_s = 60;

  Fields fields() {
    return {{"detections_to_confirm", &detections_to_confirm, 1, 100},
            {"glimpse_lifetime_s", &glimpse_lifetime_s, 1, 600}};
  }
};

/// A recent hypothesis with too few detections to be confirmed.
struct Glimpse {
  /// Most false boxes stay below this plausibility.
  static constexpr double kWorthALook = 0.5;

  Hypothesis hypothesis;
  /// 0..1: how strongly the detections' scores, sizes and agreement speak for an artifact.
  double plausibility = 0;
};

/// Fuses detections into one hypothesis an artifact.
class HypothesisFilter {
 public:
  explicit HypothesisFilter(const HypothesisFilterSettings& settings = {});
  ~HypothesisFilter();

  /// Takes the detections of one image. Images without any may be left out.
  void update(Time time, std::span<const LocatedDetection> detections);

  /// The confirmed hypotheses that are new or have changed since the last call.
  std::vector<Hypothesis> take_changed();
  /// All of them, oldest first. They are never withdrawn.
  std::vector<Hypothesis> confirmed() const;

  /// The most plausible first. A glimpse keeps its id when it is confirmed.
  std::vector<Glimpse> glimpses(Time now) const;
  /// Keeps a glimpse out of glimpses() from now on; more detections can still confirm it. Other ids are ignored.
  void dismiss(HypothesisId id);

 private:
  struct Tracks;
  std::unique_ptr<Tracks> tracks_;
};

}  // namespace myotis
