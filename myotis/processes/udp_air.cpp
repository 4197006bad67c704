#include "myotis/processes/udp_air.h"

#include "myotis/processes/child_configs.h"
#include "myotis/processes/fault_times.h"

namespace myotis {
namespace {

/// As a mesh radio's buffer.
constexpr std::size_t kMostWaitingDatagrams = 32;
constexpr std::size_t kMostOverheard = 2000;

}  // namespace

std::optional<Packet> UdpAir::Node::next_packet(Time /*now*/) {
  if (waiting.empty()) return std::nullopt;
  Packet datagram = std::move(waiting.front());
  waiting.pop_front();
  return datagram;
}

void UdpAir::Node::on_packet(Time /*now*/, std::span<const std::uint8_t> datagram) const {
  if (radio) socket.send(*radio, datagram);
}

UdpAir::UdpAir(const Scenario& scenario, const Arena& arena, std::uint64_t seed)
    : scenario_(scenario),
      nodes_(1 + scenario.uavs.size() + scenario.relays.size()),
      network_(scenario, arena.scene, ports(), seed),
      random_(seed, 3000) {
  network_.find_links(Time(), arena.antennas());
}

std::vector<RadioPort> UdpAir::ports() {
  std::vector<RadioPort> all;
  all.reserve(nodes_.size());
  for (Node& node : nodes_) all.push_back(RadioPort::of(node));
  return all;
}

void UdpAir::start_relays(MissionStart mission_start, const TeamKey& key) {
  for (std::size_t id = 1 + scenario_.uavs.size(); id < nodes_.size(); ++id) {
    relays_.emplace_back(
        id,
        TeamRadioConfig{
            mission_start, SocketAddress::loopback(), {address_for(id)}, key, simulated_radio_rate_kbps(scenario_)});
  }
}

void UdpAir::carry(Time now) {
  if (relaying_.due(now)) {
    for (auto& [relay, radio] : relays_) {
      for (const Packet& packet : radio.receive(now)) relay.on_packet(now, packet);
      radio.send_from(now, relay);
    }
  }
  for (Node& node : nodes_) listen_to(node);
  network_.deliver(now);
  play_intruder(now);
}

void UdpAir::listen_to(Node& node) {
  while (std::optional<UdpSocket::Datagram> datagram = node.socket.receive()) {
    if (datagram->bytes.empty() || datagram->bytes.size() > RadioChannel::kMaxBytes) continue;
    node.radio = datagram->from;
    if (overheard_.size() < kMostOverheard) {
      overheard_.push_back(datagram->bytes);
    } else {
      overheard_[random_.index(kMostOverheard)] = datagram->bytes;
    }
    if (node.waiting.size() == kMostWaitingDatagrams) node.waiting.pop_front();
    node.waiting.push_back(std::move(datagram->bytes));
  }
}

void UdpAir::play_intruder(Time now) {
  if (overheard_.empty()) return;
  const auto send_to_all = [&](const Packet& datagram) {
    for (const Node& node : nodes_) node.on_packet(now, datagram);
  };
  Packet datagram = overheard_[random_.index(overheard_.size())];
  if (fault_acts(scenario_.processes, ProcessFault::Kind::kReplayedPackets, now)) send_to_all(datagram);
  datagram[random_.index(datagram.size())] ^= 1U << random_.index(8);
  if (fault_acts(scenario_.processes, ProcessFault::Kind::kForgedPackets, now)) send_to_all(datagram);
}

}  // namespace myotis
