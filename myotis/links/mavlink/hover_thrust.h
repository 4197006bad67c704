#pragma once

#include <algorithm>

#include "myotis/core/rig.h"

namespace myotis::mavlink {

/// Learns the autopilot's thrust at which the vehicle hovers. Along the body's z axis an accelerometer feels the rotors
/// and little else, so the mean thrust sent over the mean force felt tells it in any manoeuvre. That does not rest on
/// the controller, whose failure may be the reason for a hand-over.
class HoverThrust {
 public:
  explicit HoverThrust(const Airframe& airframe)
      : nominal_(airframe.mass_kg * kGravityMps2 / airframe.max_thrust_n), mean_thrust_(nominal_) {}

  /// Only for flight clear of the ground.
  void learn(double sent_thrust, double felt_mps2, double span_s) {
    const double share = std::min(span_s, kLongestSpanS) / kLearningS;
    mean_thrust_ += share * (sent_thrust - mean_thrust_);
    mean_felt_g_ += share * (std::clamp(felt_mps2 / kGravityMps2, -kMostFeltG, kMostFeltG) - mean_felt_g_);
  }

  double value() const {
    return std::clamp(mean_thrust_ / std::max(mean_felt_g_, 0.1), nominal_ / kMostRatio, nominal_ * kMostRatio);
  }

 private:
  static constexpr double kLearningS = 5;
  static constexpr double kLongestSpanS = 0.05;
  static constexpr double kMostFeltG = 8;
  static constexpr double kMostRatio = 2;

  double nominal_;
  double mean_thrust_;
  double mean_felt_g_ = 1;
};

}  // namespace myotis::mavlink
