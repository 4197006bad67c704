#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace myotis {

inline constexpr int kLastRosDomain = 232;

/// Where a RosNode looks for other nodes. It always looks on this machine.
struct RosNetwork {
  /// As ROS_AUTOMATIC_DISCOVERY_RANGE: a subnet is searched by multicast.
  enum class Range { kLocalhost, kSubnet };

  int domain = 0;
  /// The name or address of the interface that is used beside loopback; empty for the one that ROS would pick, if there
  /// is any. With "lo" or "127.0.0.1" there is none, and no packet can leave this machine.
  std::string interface = "lo";
  Range range = Range::kLocalhost;
  /// Hosts to look for by unicast, in either range.
  std::vector<std::string> peers;
  /// Asked of the kernel, which grants at most net.core.rmem_max.
  int socket_buffer_bytes = 8 << 20;

  bool loopback_only() const { return interface == "lo" || interface == "127.0.0.1"; }
};

/// A domain's first port, on which its nodes hear announcements by multicast.
inline std::uint16_t multicast_discovery_port(int domain) {
  constexpr int kFirstPort = 7400;
  constexpr int kPortsOfADomain = 250;
  return kFirstPort + kPortsOfADomain * domain;
}

}  // namespace myotis
