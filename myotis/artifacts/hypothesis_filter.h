#pragma once

#include <functional>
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
  /// Of the images that show it well, in how many the detector boxes an artifact, and a thing that looks like one.
  double artifact_box_share = 0.7;
  double look_alike_box_share = 0.2;

  Fields fields() {
    return {{"detections_to_confirm", &detections_to_confirm, 1, 100},
            {"glimpse_lifetime_s", &glimpse_lifetime_s, 1, 600},
            {"artifact_box_share", &artifact_box_share, 0.4, 0.99},
            {"look_alike_box_share", &look_alike_box_share, 0.01, 0.39}};
  }
};

/// A recent hypothesis with too little evidence to be confirmed.
struct Glimpse {
  /// Most false boxes stay below this plausibility.
  static constexpr double kWorthALook = 0.5;

  Hypothesis hypothesis;
  /// 0..1: how strongly the detections' scores, sizes and agreement speak for an artifact.
  double plausibility = 0;
};

/// What one image had in view.
struct CameraView {
  const Camera& camera;
  Pose T_world_body;
  /// Whether nothing is known to lie between two places.
  std::function<bool(const Vec3&, const Vec3&)> in_sight;
};

/// Fuses detections into one hypothesis an artifact.
class HypothesisFilter {
 public:
  explicit HypothesisFilter(const HypothesisFilterSettings& settings = {});
  ~HypothesisFilter();

  /// Takes the detections of one image, even if there are none. Given its `view`, a missing box counts against a
  /// glimpse, which is how look-alikes are told from artifacts.
  void update(Time time, std::span<const LocatedDetection> detections, const CameraView* view = nullptr);
  /// Moves the hypotheses with their anchors. That does not count as a change.
  void follow(const AnchorMoves& moves);

  /// The confirmed hypotheses that are new or have changed since the last call.
  std::vector<Hypothesis> take_changed();
  /// All of them, oldest first. They are never withdrawn.
  std::vector<Hypothesis> confirmed() const;

  /// The most plausible first. A glimpse keeps its id when it is confirmed.
  std::vector<Glimpse> glimpses(Time now) const;

 private:
  struct Tracks;
  std::unique_ptr<Tracks> tracks_;
};

}  // namespace myotis
