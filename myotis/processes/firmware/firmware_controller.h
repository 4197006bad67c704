#pragma once

#include <deque>

#include "myotis/processes/firmware/ground_station.h"
#include "myotis/processes/firmware/sitl.h"
#include "myotis/processes/flight_controller.h"

namespace myotis {

/// A real firmware's SITL program, which drives the craft's motors itself. Its pilot has sticks and the approval switch
/// on the RC, and arms and changes modes from a ground station.
class FirmwareController : public FlightController {
 public:
  /// Boots it, as fast as the machine allows, with its files in `folder`. `craft` and the calling thread must outlive
  /// it. Throws std::runtime_error, as does step(), if the firmware ends or hangs.
  FirmwareController(const Scenario& scenario, SimulatedCraft& craft, const std::filesystem::path& folder);

  std::optional<ImuSample> step(const Surroundings& surroundings) override;
  void receive(std::span<const std::uint8_t> bytes) override;
  std::vector<std::uint8_t> take_output() override { return sitl_->onboard_port().read(); }
  FlightMode mode() const override { return station_.mode(); }
  bool armed() const override { return station_.armed(); }
  std::vector<std::string> take_messages() override { return station_.take_messages(); }

  void pilot_launches() override;
  void pilot_sets_switch(bool on) override;
  void pilot_takes_over() override;
  void pilot_lands() override { landing_by_hand_ = true; }
  void set_rc_in_range(bool in_range) override { rc_.in_range = in_range; }

 private:
  Time uptime() const { return Time(uptime_); }
  void boot();
  void run_firmware(const ImuSample& imu);
  void move_sticks();

  SimulatedCraft& craft_;
  Vec3 start_;
  std::unique_ptr<Sitl> sitl_;
  GroundStation station_;
  Duration uptime_{};
  RotorValues throttles_ = RotorValues::Zero();
  /// Commands, each with the time at which the firmware gets it.
  std::deque<std::pair<Time, std::vector<std::uint8_t>>> on_the_way_;

  mavlink::Parser eavesdropper_;
  bool computer_ready_ = false;
  RcSticks rc_;
  bool landing_by_hand_ = false;
  Interval pilots_moves_{std::chrono::milliseconds(500)};
};

}  // namespace myotis
