#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/core/team.h"
#include "myotis/core/time.h"
#include "myotis/sim/radio/link_losses.h"

namespace myotis {

/// Where the channel meets a UAV, a relay or the base.
struct RadioPort {
  std::function<std::optional<Packet>(Time)> next_packet;
  std::function<void(Time, std::span<const std::uint8_t>)> on_packet;

  /// `owner` must outlive the port.
  static RadioPort of(auto& owner) {
    return {[&owner](Time now) { return owner.next_packet(now); },
            [&owner](Time now, std::span<const std::uint8_t> packet) { owner.on_packet(now, packet); }};
  }
};

/// One broadcast channel. A packet keeps all radios in its sender's range busy, and they take turns.
class RadioChannel {
 public:
  /// A packet of 1,500 bytes, with the seal that a real radio puts on it.
  static constexpr std::size_t kMaxBytes = 1531;

  /// `ports` are by NodeId.
  RadioChannel(const RadioSettings& settings, std::vector<RadioPort> ports, Random random);

  /// Delivers the packets that have arrived by `now`, and then takes those that can start before `until`.
  void exchange(Time now, Time until, const LinkLosses& losses);

  /// By NodeId.
  const std::vector<std::uint64_t>& bytes_sent() const { return bytes_sent_; }
  /// The pairs that lose fewer than half of their packets.
  std::vector<std::pair<NodeId, NodeId>> good_links(const LinkLosses& losses) const;

 private:
  struct Transmission {
    Packet packet;
    std::vector<std::size_t> receivers;
  };

  void deliver(Time now, const LinkLosses& losses);
  void transmit(std::size_t sender, Packet packet, Time start, const LinkLosses& losses);
  /// Those who must keep quiet while `sender` sends, itself included.
  std::vector<std::size_t> in_range_of(std::size_t sender, const LinkLosses& losses) const;
  double delivered_share(double loss_db) const;

  RadioSettings settings_;
  std::vector<RadioPort> ports_;
  Random random_;
  /// Whoever has waited longest comes first.
  std::vector<std::size_t> turns_;
  std::vector<Time> busy_until_;
  std::vector<std::uint64_t> bytes_sent_;
  /// By the time of their last bit.
  std::multimap<Time, Transmission> in_the_air_;
};

}  // namespace myotis
