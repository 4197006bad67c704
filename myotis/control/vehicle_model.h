#pragma once

#include <deque>

#include "myotis/control/controller_settings.h"
#include "myotis/control/delay_estimator.h"
#include "myotis/control/disturbance_estimator.h"
#include "myotis/control/thrust_curve.h"
#include "myotis/core/motion.h"
#include "myotis/core/rig.h"

namespace myotis {

/// How the vehicle answers commands, learnt in flight: their delay, the thrust's curve and scale, drag and draughts.
class VehicleModel {
 public:
  /// What the floor may be doing to the vehicle.
  enum class Support { kOnFloor, kNearFloor, kNone };

  /// What the autopilot and the rotors make of the commands so far.
  struct Response {
    Vec3 body_rates = Vec3::Zero();
    double throttle = 0;
    /// The upward acceleration of the reference that the command served.
    double planned_mps2 = 0;
  };

  VehicleModel(const ControllerSettings& settings, const Airframe& airframe);

  /// Call at each step with the state, and then with the command that it led to. `span_s` is since the last step, or 0
  /// if that says nothing about this one.
  void observe(const VehicleState& state, double span_s, Support support);
  void note_command(Time now, const RateCommand& command, double planned_mps2, double span_s);

  /// The state in which a command sent now will find the vehicle. Its time is not changed.
  VehicleState state_at_arrival(VehicleState state) const;
  /// Before any command has arrived, that of the first.
  Response acting_at(Time time) const;

  double throttle_for(double specific_force_mps2) const;
  double specific_force_at(double throttle) const;
  double hover_throttle() const { return throttle_for(kGravityMps2); }

  const DelayEstimator& delay() const { return delay_; }
  const ThrustCurve& thrust_curve() const { return curve_; }
  /// Its mass is the one that full thrust would seem to move, so it grows as the battery sags.
  const DisturbanceEstimator& disturbance() const { return disturbance_; }

 private:
  /// It begins to act one delay after `time`.
  struct Sent {
    Time time;
    Response response;
  };

  void learn_thrust(const VehicleState& state, double span_s, Support support);

  double rate_lag_s_;
  double max_thrust_n_;
  DelayEstimator delay_;
  DisturbanceEstimator disturbance_;
  ThrustCurve curve_;
  /// The oldest first.
  std::deque<Sent> sent_;
  VehicleState last_state_;
};

}  // namespace myotis
