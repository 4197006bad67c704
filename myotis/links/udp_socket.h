#pragma once

#include <sys/socket.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "myotis/core/time.h"

namespace myotis {

/// An IPv4 or IPv6 address with a port.
class SocketAddress {
 public:
  /// Of "HOST:PORT" or "[IPV6]:PORT"; a name is looked up now. Throws InputError, whose message starts with `where`.
  static SocketAddress parse(std::string_view text, std::string_view where);
  /// 127.0.0.1. Port 0 lets a socket pick a free one.
  static SocketAddress loopback(std::uint16_t port = 0);
  /// The near end of an open socket.
  static SocketAddress of_socket(int descriptor);

  /// In digits, without brackets.
  std::string host() const;
  std::uint16_t port() const;
  /// As parse() takes it.
  std::string text() const;
  bool is_ipv6() const { return storage_.ss_family == AF_INET6; }
  bool is_loopback() const;
  /// Whether it is 0.0.0.0 or ::, which stand for all of the machine's addresses.
  bool is_wildcard() const;

  bool operator==(const SocketAddress& other) const { return text() == other.text(); }

 private:
  friend class UdpSocket;

  sockaddr_storage storage_{};
  socklen_t size_ = sizeof(sockaddr_storage);
};

/// A bound UDP socket that never blocks, but in wait(). One thread may send while another receives.
class UdpSocket {
 public:
  struct Datagram {
    SocketAddress from;
    std::vector<std::uint8_t> bytes;
  };

  /// Throws std::system_error if the address is taken, or is not this machine's.
  explicit UdpSocket(const SocketAddress& local);
  /// Takes over an open one that does not block.
  static UdpSocket adopt(int descriptor) { return UdpSocket(descriptor); }
  UdpSocket(UdpSocket&& other) noexcept;
  ~UdpSocket();

  /// With the port that it was given.
  SocketAddress address() const { return SocketAddress::of_socket(descriptor_); }

  /// False if the datagram was dropped here, as when the network is down.
  bool send(const SocketAddress& to, std::span<const std::uint8_t> bytes) const;
  /// The next that has arrived, if any.
  std::optional<Datagram> receive() const;
  /// Until a datagram is there, a signal comes or the time is up. True in the first case.
  bool wait(Duration timeout) const;

 private:
  explicit UdpSocket(int descriptor) : descriptor_(descriptor) {}

  int descriptor_;
};

}  // namespace myotis
