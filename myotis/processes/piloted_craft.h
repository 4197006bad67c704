#pragma once

#include <filesystem>

#include "myotis/links/mavlink/byte_link.h"
#include "myotis/processes/flight_controller.h"

namespace myotis {

/// A craft under an autopilot that speaks MAVLink on a loopback port, with a safety pilot at its RC.
class PilotedCraft {
 public:
  /// Both must outlive it, as must the calling thread. The autopilot's files go to `folder`. A real firmware takes some
  /// seconds to boot.
  PilotedCraft(const Scenario& scenario, SimulatedCraft& craft, std::filesystem::path folder);

  NodeId id() const { return craft_.config().id; }
  /// For its onboard computer's config.
  std::string autopilot_address() const { return link_->address_for_peer(); }

  /// Whether the next step should wait, as the computer's stream of setpoints has just broken off, or its readings
  /// are past `readings_due`. It waits only for as long as a busy machine might be the cause. `free_now` is on a clock
  /// that does not stop.
  bool awaits_computer(Time free_now, Time readings_due);
  /// As SimulatedCraft::step(). The record gets the truth, but not yet the estimate.
  std::optional<ImuSample> step(const Surroundings& surroundings);
  /// Ends the autopilot, and writes pilot.txt: what the pilot did, saw and was told.
  void finish();

 private:
  bool suffers(ProcessFault::Kind kind) const;
  void listen();
  void talk(bool imu_works);
  void act_as_pilot(Time now);
  void watch();
  void note(std::string_view text);
  void power_down_when_done(Time now);

  const Scenario& scenario_;
  SimulatedCraft& craft_;
  std::size_t index_;
  std::filesystem::path folder_;
  std::unique_ptr<ByteLink> link_;
  std::unique_ptr<FlightController> autopilot_;
  /// When the onboard computer was last heard, with the autopilot in its mode.
  Time last_flown_by_computer_;
  /// Since it has been late.
  std::optional<Time> waiting_since_;
  Time last_armed_;
  bool took_over_ = false, switched_off_ = false, landing_ = false;

  struct Sight {
    FlightMode mode = FlightMode::kOther;
    bool armed = false;
    bool airborne = false;
  };
  Sight seen_;
  std::string notes_;
};

}  // namespace myotis
