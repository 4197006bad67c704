#pragma once

#include <optional>

#include "myotis/control/disturbance_estimator.h"
#include "myotis/core/fields.h"
#include "myotis/core/motion.h"
#include "myotis/core/rig.h"

namespace myotis {

/// Gains are per unit of mass, in SI units.
struct ControllerSettings {
  double horizontal_position_gain = 6;
  double horizontal_velocity_gain = 4;
  double vertical_position_gain = 15;
  double vertical_velocity_gain = 8;
  double tilt_gain = 9;
  double heading_gain = 4;
  double max_tilt_deg = 40;
  /// How far the body's rates trail their command: the autopilot's rate loop and the rotors together.
  double rate_lag_s = 0.04;
  /// Half the angle of the cone that the body's z axis circles, to sweep the gaps between the LiDAR's rings.
  double nod_deg = 1.5;

  Fields fields() {
    return {{"horizontal_position_gain", &horizontal_position_gain, 0.5, 30},
            {"horizontal_velocity_gain", &horizontal_velocity_gain, 0.5, 15},
            {"vertical_position_gain", &vertical_position_gain, 0.5, 50},
            {"vertical_velocity_gain", &vertical_velocity_gain, 0.5, 20},
            {"tilt_gain", &tilt_gain, 1, 20},
            {"heading_gain", &heading_gain, 0.5, 10},
            {"max_tilt_deg", &max_tilt_deg, 10, 60},
            {"rate_lag_s", &rate_lag_s, 0, 0.15},
            {"nod_deg", &nod_deg, 0, 5}};
  }
};

struct ControlMode {
  /// The floor carries some of the weight: only thrust is commanded, and nothing is learnt.
  bool on_ground = false;
  /// Fades in and out over a second.
  bool nod = false;
};

/// Geometric tracking control on SE(3), after Lee, Leok and McClamroch.
class Se3Controller {
 public:
  Se3Controller(const ControllerSettings& settings, const Airframe& airframe);

  /// Call at 100 Hz while the motors run; `state.time` is its clock. The command is always armed. Given a number that
  /// is not finite, it holds the attitude and sinks.
  RateCommand step(const VehicleState& state, const Reference& reference, ControlMode mode = {});

  const DisturbanceEstimator& disturbance() const { return disturbance_; }

 private:
  Reference with_nod(Reference reference, Time now, double span_s, bool nod);
  Vec3 wanted_specific_force(const VehicleState& state, const Reference& reference) const;
  Vec3 body_rates(const VehicleState& state, const Reference& reference, const Vec3& force, double span_s) const;

  ControllerSettings settings_;
  Airframe airframe_;
  DisturbanceEstimator disturbance_;
  std::optional<Time> last_time_;
  Vec3 last_jerk_ = Vec3::Zero();
  double nod_share_ = 0;
};

}  // namespace myotis
