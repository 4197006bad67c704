#pragma once

#include <deque>
#include <vector>

#include "myotis/comms/relay.h"
#include "myotis/sim/mission/arena.h"
#include "myotis/sim/radio/radio_channel.h"

namespace myotis {

/// The radios of the base, the UAVs and the relays, on one channel.
class SimulatedNetwork {
 public:
  /// `ports` are by NodeId; it makes the relays that they lack. `scenario` and `scene` must outlive it.
  SimulatedNetwork(const Scenario& scenario, const Scene& scene, std::vector<RadioPort> ports, std::uint64_t seed);

  /// Works out the losses for Arena::antennas(). It touches no port, so it may run while the UAVs advance.
  void find_links(Time now, const std::vector<std::optional<Vec3>>& uav_antennas);
  /// Passes an epoch's packets over the links last found.
  void deliver(Time now);
  /// Fills the run's `radios` and `network`.
  void describe(const std::deque<SimulatedCraft>& crafts, RunRecord& run) const;

 private:
  std::vector<RadioPort> with_relays(std::vector<RadioPort> ports);

  const Scenario& scenario_;
  const Scene& scene_;
  std::deque<Relay> relays_;
  RadioChannel channel_;
  LinkLosses losses_;
  Interval sampling_{std::chrono::seconds(1)};
  std::vector<RunRecord::NetworkSample> samples_;
};

}  // namespace myotis
