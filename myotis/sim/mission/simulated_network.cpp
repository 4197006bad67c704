#include "myotis/sim/mission/simulated_network.h"

#include <fmt/format.h>

namespace myotis {

SimulatedNetwork::SimulatedNetwork(const Scenario& scenario, const Scene& scene, std::vector<RadioPort> ports,
                                   std::uint64_t seed)
    : scenario_(scenario),
      scene_(scene),
      channel_(scenario.radio, with_relays(std::move(ports)), Random(seed, 2000)),
      losses_(scene.world, scenario.radio, channel_.bytes_sent().size()) {}

std::vector<RadioPort> SimulatedNetwork::with_relays(std::vector<RadioPort> ports) {
  while (ports.size() < 1 + scenario_.uavs.size() + scenario_.relays.size()) {
    ports.push_back(RadioPort::of(relays_.emplace_back(static_cast<NodeId>(ports.size()))));
  }
  return ports;
}

void SimulatedNetwork::find_links(Time now, const std::vector<std::optional<Vec3>>& uav_antennas) {
  std::vector<std::optional<Vec3>> antennas{scene_.antennas[0]};
  antennas.insert(antennas.end(), uav_antennas.begin(), uav_antennas.end());
  for (std::size_t i = 0; i < scenario_.relays.size(); ++i) {
    const bool dropped = seconds(now) >= scenario_.relays[i].from_s;
    antennas.push_back(dropped ? std::optional(scene_.antennas[i + 1]) : std::nullopt);
  }
  losses_.update(antennas);
}

void SimulatedNetwork::deliver(Time now) {
  channel_.exchange(now, now + kEpoch, losses_);
  if (sampling_.due(now)) samples_.push_back({now, channel_.good_links(losses_), channel_.bytes_sent()});
}

void SimulatedNetwork::describe(const std::deque<SimulatedCraft>& crafts, RunRecord& run) const {
  const auto add = [&](std::string name, const Vec3& position) {
    run.radios.push_back({std::move(name), position, channel_.bytes_sent()[run.radios.size()]});
  };
  add("base", scene_.antennas[0]);
  for (const SimulatedCraft& craft : crafts) add(craft.launch().name, craft.position());
  for (std::size_t i = 1; i <= scenario_.relays.size(); ++i) add(fmt::format("relay{}", i), scene_.antennas[i]);
  run.network = samples_;
}

}  // namespace myotis
