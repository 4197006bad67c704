#pragma once

#include "myotis/config/flown_settings.h"
#include "myotis/io/recording/flight_recorder.h"
#include "myotis/sim/mission/simulated_craft.h"
#include "myotis/uav/uav.h"

namespace myotis {

/// The autonomy, wired to a simulated craft and stepped in its time.
class SimulatedUav {
 public:
  /// `craft` must outlive it.
  explicit SimulatedUav(SimulatedCraft& craft)
      : craft_(craft),
        autonomy_(craft.config(), &meter_),
        believed_{.position = craft.config().T_world_start.translation(),
                  .orientation = Quat(craft.config().T_world_start.linear())} {}

  /// Call before the first move(). The file is complete after finish().
  void record_to(const std::filesystem::path& file) {
    recorder_.emplace(file, craft_.launch().name, craft_.config().rig, replay_settings_of(craft_.config()));
  }

  /// An epoch is move() and then sense(). They change only this UAV and its craft, so UAVs can do them side by side.
  void move(const Surroundings& surroundings);
  void sense(const Surroundings& surroundings);

  Uav& autonomy() { return autonomy_; }
  const SimulatedCraft& craft() const { return craft_; }

  /// Lets a UAV that is not in the air come to rest, and hands over the record.
  RunRecord::Flight finish(const Surroundings& surroundings);

 private:
  void control();
  /// Passes a reading through the recorder, if there is one.
  template <class Reading>
  Reading&& recorded(Reading& reading) {
    if (recorder_) recorder_->add(reading);
    return std::move(reading);
  }
  void record_beliefs(bool with_map);
  void record(const World& world);

  SimulatedCraft& craft_;
  ThreadCpuMeter meter_;
  Uav autonomy_;
  std::optional<FlightRecorder> recorder_;

  bool ran_all_epoch_ = false;
  bool approved_ = false;
  RateCommand command_;
  /// The start that it is told, until the autonomy first runs.
  VehicleState believed_;
};

}  // namespace myotis
