#pragma once

#include <cstdint>
#include <optional>

#include "myotis/core/time.h"
#include "myotis/links/ros/loopback_multicast.h"
#include "myotis/links/ros/ros_network.h"
#include "myotis/links/udp_socket.h"

namespace myotis {

/// One DDS participant that speaks ROS 2's wire protocol. It must outlive all that is made with it. Several in one
/// process talk through sockets, as processes do.
class RosNode {
 public:
  /// A stamp on the wire is a Time plus `stamp_of_zero`: as a rule, the Unix time at which the mission's clock was
  /// zero. Throws InputError ("cause; cure") if the network cannot be used.
  RosNode(const RosNetwork& network, Duration stamp_of_zero);
  ~RosNode();
  RosNode(const RosNode&) = delete;
  RosNode& operator=(const RosNode&) = delete;

  Time stamp_of(Time time) const { return time + stamp_of_zero_; }
  Time time_of(Time stamp) const { return stamp - stamp_of_zero_; }
  std::int32_t participant() const { return participant_; }

 private:
  Duration stamp_of_zero_;
  LoopbackMulticast multicast_;
  std::int32_t domain_ = 0;
  std::int32_t participant_ = 0;
};

/// Holds a domain that nothing else on this machine uses, so that simulations and tests do not hear each other.
class PrivateRosDomain {
 public:
  /// Throws std::runtime_error if all are taken.
  PrivateRosDomain();

  /// On loopback alone.
  RosNetwork network() const { return {.domain = domain_, .interface = "lo"}; }

 private:
  std::optional<UdpSocket> claim_;
  int domain_ = 0;
};

}  // namespace myotis
