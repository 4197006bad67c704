#pragma once

#include <thread>

#include "myotis/links/udp_socket.h"

namespace myotis {

/// Repeats what is sent to address() to a domain's discovery group, on loopback alone. Where `lo` has multicast, that
/// is the only way to reach Humble's localhost-only nodes, which then have no well-known ports. Cyclone DDS 0.10
/// cannot do it: it multicasts on all of its interfaces or on none.
class LoopbackMulticast {
 public:
  explicit LoopbackMulticast(int domain);
  ~LoopbackMulticast();

  SocketAddress address() const { return socket_.address(); }

 private:
  /// Linux multicasts through the interface of a socket's own address, and routes nothing from 127.0.0.1 elsewhere.
  UdpSocket socket_{SocketAddress::loopback()};
  std::jthread thread_;
};

}  // namespace myotis
