#pragma once

#include "myotis/links/mavlink/byte_link.h"
#include "myotis/links/mavlink/emulated_autopilot.h"
#include "myotis/sim/mission/simulated_craft.h"

namespace myotis {

/// A craft under an autopilot that speaks MAVLink on a loopback port, with a safety pilot at its RC.
class PilotedCraft {
 public:
  /// Both must outlive it.
  PilotedCraft(const Scenario& scenario, SimulatedCraft& craft);

  /// For its onboard computer's config.
  std::string autopilot_address() const { return link_->address_for_peer(); }

  /// Whether the next step should wait, as the computer's stream of setpoints has just broken off. It waits only for
  /// as long as a busy machine might be the cause. `free_now` is on a clock that does not stop.
  bool awaits_computer(Time free_now);
  /// As SimulatedCraft::step(). The record gets the truth, but not yet the estimate.
  std::optional<ImuSample> step(const Surroundings& surroundings);

 private:
  bool link_is_cut() const;
  void listen();
  void run_autopilot(const std::optional<ImuSample>& sample);
  void act_as_pilot(Time now);
  void power_down_when_done(Time now);

  const Scenario& scenario_;
  SimulatedCraft& craft_;
  std::size_t index_;
  std::unique_ptr<ByteLink> link_;
  EmulatedAutopilot autopilot_;
  EmulatedAutopilot::Senses senses_;
  /// When the onboard computer was last heard, with the autopilot in its mode.
  Time last_flown_by_computer_;
  /// Until then, it was heard at every turn of its control loop.
  bool streaming_ = false;
  std::optional<Time> waiting_since_;
  Time last_armed_;
  bool pilot_has_it_ = false;
};

}  // namespace myotis
