#pragma once

#include <algorithm>
#include <cmath>

#include "myotis/artifacts/hypothesis_filter.h"

namespace myotis {

/// Wald's sequential test of whether a thing gives boxes as often as an artifact, or only as often as a look-alike.
/// Evidence is the logarithm of the odds for an artifact.
class BoxRate {
 public:
  /// One image that should have shown the thing. Only close views count against it for good, since a detector may miss
  /// much that is far off.
  void add(bool boxed, bool close, const HypothesisFilterSettings& settings) {
    const double evidence = boxed ? evidence_of_box(settings)
                                  : std::log((1 - settings.artifact_box_share) / (1 - settings.look_alike_box_share));
    all_views_ = std::max(all_views_ + evidence, kLeastOverall);
    if (close) close_views_ = std::max(close_views_ + evidence, kRefuted);
  }

  /// Of another track of the same thing, which was tried on the same images.
  void merge(const BoxRate& other) {
    all_views_ = std::max(all_views_, other.all_views_);
    close_views_ = std::max(close_views_, other.close_views_);
  }

  /// As sure as `detections_to_confirm` boxes in a row make it. The first was no trial.
  bool is_artifact(const HypothesisFilterSettings& settings) const {
    constexpr double kRounding = 1e-9;
    return all_views_ + kRounding >= (settings.detections_to_confirm - 1) * evidence_of_box(settings);
  }
  bool is_doubtful() const { return close_views_ <= kDoubtful; }
  bool is_look_alike() const { return close_views_ <= kRefuted; }

 private:
  static constexpr double kDoubtful = -2.5;
  static constexpr double kRefuted = -6;
  /// So that a run of boxes can still make up for any number of misses.
  static constexpr double kLeastOverall = -4;

  static double evidence_of_box(const HypothesisFilterSettings& settings) {
    return std::log(settings.artifact_box_share / settings.look_alike_box_share);
  }

  double all_views_ = 0;
  double close_views_ = 0;
};

}  // namespace myotis
