#pragma once

#include <optional>

#include "myotis/control/vehicle_model.h"

namespace myotis {

struct ControlMode {
  /// The floor carries some of the weight: the body is only levelled as it rises, and nothing is learnt.
  bool on_ground = false;
  /// It has not yet risen clear, and so tilts little, lest a rotor strike.
  bool leaving_floor = false;
  /// The floor may add lift, or carry it, at any moment.
  bool landing = false;
  /// These fade in and out over a second. The bob swings the thrust, by which its curve is learnt.
  bool nod = false;
  bool bob = false;
};

/// Geometric tracking control on SE(3), after Lee, Leok and McClamroch. It steers the state that a command will find
/// on arrival (a Smith predictor), so the vehicle flies the reference exactly, one command delay late.
class Se3Controller {
 public:
  Se3Controller(const ControllerSettings& settings, const Airframe& airframe);

  /// Call at 100 Hz while the motors run; `state.time` is its clock. The command is always armed. Given a number that
  /// is not finite, it holds the attitude and sinks.
  RateCommand step(const VehicleState& state, const Reference& reference, ControlMode mode = {});

  /// The reference of one command delay before `reference`, which is where the vehicle should be by now.
  Reference due(Reference reference) const;

  const VehicleModel& model() const { return model_; }

 private:
  Reference with_nod(Reference reference, Time now, double span_s, const ControlMode& mode);
  Vec3 wanted_specific_force(const VehicleState& state, const Reference& reference, const ControlMode& mode) const;
  Vec3 body_rates(const VehicleState& state, const Reference& reference, const Vec3& force, double span_s) const;

  ControllerSettings settings_;
  VehicleModel model_;
  std::optional<Time> last_time_;
  Vec3 last_jerk_ = Vec3::Zero();
  double nod_share_ = 0;
  double bob_share_ = 0;
};

}  // namespace myotis
