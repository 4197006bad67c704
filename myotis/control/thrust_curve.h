#pragma once

#include "myotis/control/band_pass.h"

namespace myotis {

/// Learns c in thrust = (1 - c) u + c u², from how much the force swings when the throttle u does. Throttles and
/// thrusts are shares of the most, and the scale is left to the DisturbanceEstimator's mass.
class ThrustCurve {
 public:
  explicit ThrustCurve(double hover_throttle);

  /// The throttle that acted over the last `span_s`, and the specific force that was felt along the rotors' axis.
  /// Near a floor, that force is not the rotors' alone. `planned_mps2` is the upward acceleration that the reference
  /// asked of that throttle: only swings that go with it count, as the rest answer noise and gusts.
  void observe(double throttle, double force_mps2, double planned_mps2, double span_s, bool clear_of_floor);

  double thrust_at(double throttle) const { return (1 - curve_ + curve_ * throttle) * throttle; }
  double throttle_for(double thrust) const;
  double curve() const { return curve_; }

 private:
  BandPass<double> throttle_;
  BandPass<double> force_;
  BandPass<double> planned_;
  double clear_for_s_ = 0;
  /// Each relative swing times the planned one, summed: their ratio is the slope, by an instrumental variable.
  double throttle_sum_;
  double force_sum_;
  double curve_ = 0;
};

}  // namespace myotis
