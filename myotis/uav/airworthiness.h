#pragma once

#include <optional>
#include <string_view>

#include "myotis/control/vehicle_model.h"
#include "myotis/control/vibration_meter.h"
#include "myotis/mission/uav_record.h"

namespace myotis {

/// Watches what shows of a vehicle only once its rotors turn: its thrust, its commands' delay and its vibration.
class Airworthiness {
 public:
  Airworthiness(const ControllerSettings& settings, const Airframe& airframe)
      : settings_(settings), airframe_(airframe) {}

  void add(const ImuSample& sample) { vibration_.add(sample); }
  /// Call at each step from the order to take off until the landing begins.
  void update(Time now, const VehicleModel& model, bool lifted_off);

  /// Why it must not fly on; empty if it may. The first reason stays.
  std::string_view fault() const { return fault_; }
  /// Those that it has flown long enough to tell.
  RigEstimates estimates() const;

 private:
  std::string_view find_fault(Time now, const VehicleModel& model) const;

  ControllerSettings settings_;
  Airframe airframe_;
  VibrationMeter vibration_;
  std::optional<Time> ordered_up_;
  std::optional<Time> lifted_off_;
  Time updated_;
  /// Means over some seconds, which leave out climbs and the floor's lift.
  double hover_throttle_ = 0;
  double vibration_mps2_ = 0;
  std::optional<double> delay_s_;
  ThrustCurve curve_{0};
  /// Of the first seconds in which they were known.
  std::optional<double> first_hover_throttle_;
  std::string_view fault_;
};

}  // namespace myotis
