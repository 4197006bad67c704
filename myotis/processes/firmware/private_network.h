#pragma once

#include <string>
#include <vector>

#include "myotis/links/udp_socket.h"

namespace myotis {

/// A network namespace that has nothing but its own loopback. The SITL programs listen on all addresses and send to
/// multicast groups, with no option against that; in here none of it reaches the machine, and every port is free.
class PrivateNetwork {
 public:
  /// Opens a socket at 127.0.0.1 in there for each of `ports`. Without the right to make a namespace, it does so within
  /// a user namespace. Throws std::runtime_error if the system allows neither.
  explicit PrivateNetwork(const std::vector<std::uint16_t>& ports);
  ~PrivateNetwork();
  PrivateNetwork(const PrivateNetwork&) = delete;
  PrivateNetwork& operator=(const PrivateNetwork&) = delete;

  /// In the order of `ports`.
  const UdpSocket& socket(std::size_t index) const { return sockets_[index]; }
  /// The command line that runs `command` in there.
  std::vector<std::string> enclose(const std::vector<std::string>& command) const;

 private:
  std::vector<UdpSocket> sockets_;
  int network_namespace_;
  int user_namespace_;
  bool has_own_users_ = false;
};

}  // namespace myotis
