#include "myotis/links/ros/loopback_multicast.h"

#include <fmt/format.h>

#include "myotis/links/ros/ros_network.h"

namespace myotis {

LoopbackMulticast::LoopbackMulticast(int domain) {
  const SocketAddress group =
      SocketAddress::parse(fmt::format("239.255.0.1:{}", multicast_discovery_port(domain)), "the discovery group");
  thread_ = std::jthread([this, group](const std::stop_token& stop) {
    constexpr Duration kLongestWait = std::chrono::seconds(1);
    while (!stop.stop_requested()) {
      socket_.wait(kLongestWait);
      const std::optional<UdpSocket::Datagram> datagram = socket_.receive();
      if (datagram && !datagram->bytes.empty()) socket_.send(group, datagram->bytes);
    }
  });
}

LoopbackMulticast::~LoopbackMulticast() {
  thread_.request_stop();
  // This ends its wait.
  socket_.send(address(), {});
}

}  // namespace myotis
