#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "myotis/core/team.h"
#include "myotis/links/radio/team_radio_config.h"

namespace myotis {

/// Broadcasts a node's packets as UDP datagrams to the listed peers, and lets through only what a holder of the team's
/// key has sent, once. Addresses play no part in that, so anything may forward the datagrams unchanged; contact needs
/// them to pass both ways. It is silent and deaf while mission time is negative. For one thread.
///
/// Every 50 to 100 ms: give the node all of receive(), save what the node must not forget, and call send_from().
class TeamRadio {
 public:
  /// What a datagram has more than its packet.
  static constexpr std::size_t kOverheadBytes = 31;

  /// Of datagrams.
  struct Counts {
    std::uint64_t sent = 0;
    std::uint64_t accepted = 0;
    /// Damaged, or made with another key or for another mission.
    std::uint64_t forged = 0;
    /// Genuine, but seen before, this radio's own, or not yet proven fresh.
    std::uint64_t stale = 0;
  };

  /// Throws std::system_error if it cannot listen.
  TeamRadio(NodeId id, const TeamRadioConfig& config);
  ~TeamRadio();

  /// The packets that have arrived. It also answers other radios' challenges.
  std::vector<Packet> receive(Time now);
  /// Whether the rate limit allows another packet.
  bool has_room(Time now);
  void send(Time now, std::span<const std::uint8_t> packet);
  /// Sends what a Uav, BaseStation or Relay has to say, as far as there is room.
  template <typename Node>
  void send_from(Time now, Node& node) {
    while (has_room(now)) {
      const std::optional<Packet> packet = node.next_packet(now);
      if (!packet) return;
      send(now, *packet);
    }
  }

  /// To wait on, or to learn its port.
  const UdpSocket& socket() const;
  const Counts& counts() const;
  /// For people, each once: a teammate's clock is off, or datagrams fail the key.
  std::vector<std::string> take_warnings();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace myotis
