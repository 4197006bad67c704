#pragma once

#include <deque>
#include <vector>

#include "myotis/base/base_station.h"
#include "myotis/comms/relay.h"
#include "myotis/sim/mission/simulated_uav.h"
#include "myotis/sim/radio/radio_channel.h"

namespace myotis {

/// The radios of the base, the UAVs and the relays, on one channel. A wreck's radio is dead.
class SimulatedNetwork {
 public:
  /// All arguments must outlive it.
  SimulatedNetwork(const Scenario& scenario, const Scene& scene, BaseStation& base, std::deque<SimulatedUav>& uavs,
                   std::uint64_t seed);

  /// Call between epochs.
  void exchange(Time now);
  /// Fills the run's `radios` and `network`.
  void describe(RunRecord& run) const;

 private:
  std::vector<RadioPort> connect(BaseStation& base, std::deque<SimulatedUav>& uavs);

  const Scenario& scenario_;
  const Scene& scene_;
  const std::deque<SimulatedUav>& uavs_;
  std::deque<Relay> relays_;
  RadioChannel channel_;
  LinkLosses losses_;
  Interval sampling_{std::chrono::seconds(1)};
  std::vector<RunRecord::NetworkSample> samples_;
};

}  // namespace myotis
