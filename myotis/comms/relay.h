#pragma once

#include "myotis/comms/network_node.h"

namespace myotis {

/// A breadcrumb radio: it stays put, and stores and forwards what it hears. The calls are those of NetworkNode.
class Relay {
 public:
  explicit Relay(NodeId id) : node_(id) { node_.set_stays_put(true); }

  void on_packet(Time now, std::span<const std::uint8_t> packet) { node_.on_packet(now, packet); }
  std::optional<Packet> next_packet(Time now) { return node_.next_packet(now); }

 private:
  NetworkNode node_;
};

}  // namespace myotis
