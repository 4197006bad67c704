#pragma once

#include <deque>
#include <memory>

#include "myotis/links/radio/team_radio.h"
#include "myotis/sim/mission/simulated_network.h"

namespace myotis {

/// The air between real radios. Each has one loopback port as its only peer; what it sends there goes through the
/// radio model, sealed as it is, to the others. The relays are real radios too, within this process. For one thread.
class UdpAir {
 public:
  /// `scenario` and `arena` must outlive it. It finds the links of the starts, which may take long.
  UdpAir(const Scenario& scenario, const Arena& arena, std::uint64_t seed);

  /// The peer for a node's config.
  SocketAddress address_for(NodeId node) const { return nodes_[node].socket.address(); }
  void start_relays(MissionStart mission_start, const TeamKey& key);

  /// Call every 20 ms or so.
  void carry(Time now);

  /// For find_links() and describe().
  SimulatedNetwork& network() { return network_; }

 private:
  struct Node {
    UdpSocket socket{SocketAddress::loopback()};
    /// Known once it has spoken.
    std::optional<SocketAddress> radio;
    std::deque<Packet> waiting;

    std::optional<Packet> next_packet(Time now);
    void on_packet(Time now, std::span<const std::uint8_t> datagram) const;
  };

  struct RelayStation {
    RelayStation(NodeId id, const TeamRadioConfig& config) : relay(id), radio(id, config) {}

    Relay relay;
    TeamRadio radio;
  };

  std::vector<RadioPort> ports();
  void listen_to(Node& node);
  void play_intruder(Time now);

  const Scenario& scenario_;
  std::deque<Node> nodes_;
  SimulatedNetwork network_;
  std::deque<RelayStation> relays_;
  Interval relaying_{std::chrono::milliseconds(50)};
  /// What the intruder has recorded.
  std::vector<Packet> overheard_;
  Random random_;
};

}  // namespace myotis
