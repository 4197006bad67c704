#pragma once

#include "myotis/links/mavlink/emulated_autopilot.h"
#include "myotis/processes/flight_controller.h"

namespace myotis {

/// An EmulatedAutopilot above the craft's own rate loop.
class EmulatedController : public FlightController {
 public:
  /// `craft` must outlive it.
  EmulatedController(const Scenario& scenario, SimulatedCraft& craft);

  std::optional<ImuSample> step(const Surroundings& surroundings) override;
  void receive(std::span<const std::uint8_t> bytes) override { autopilot_.receive(craft_.now(), bytes); }
  std::vector<std::uint8_t> take_output() override { return autopilot_.take_output(); }
  FlightMode mode() const override { return autopilot_.mode(); }
  bool armed() const override { return autopilot_.armed(); }

  void pilot_launches() override { autopilot_.pilot_launches(craft_.now()); }
  void pilot_sets_switch(bool on) override { autopilot_.pilot_sets_switch(on); }
  void pilot_takes_over() override { autopilot_.pilot_selects(FlightMode::kAltitude); }
  void pilot_lands() override { autopilot_.pilot_selects(FlightMode::kLand); }
  void set_rc_in_range(bool in_range) override { autopilot_.set_rc_in_range(in_range); }

 private:
  SimulatedCraft& craft_;
  EmulatedAutopilot autopilot_;
};

}  // namespace myotis
