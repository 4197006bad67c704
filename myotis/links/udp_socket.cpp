#include "myotis/links/udp_socket.h"

#include <fmt/format.h>
#include <netdb.h>
#include <netinet/in.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>
#include <system_error>
#include <utility>

#include "myotis/core/errors.h"

namespace myotis {

SocketAddress SocketAddress::parse(std::string_view text, std::string_view where) {
  const std::size_t colon = text.rfind(':');
  std::string host(text.substr(0, colon));
  const std::string port(colon == std::string_view::npos ? "" : text.substr(colon + 1));
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  std::uint16_t number = 0;
  const auto [end, error] = std::from_chars(port.data(), port.data() + port.size(), number);
  if (host.empty() || error != std::errc() || end != port.data() + port.size()) {
    throw InputError(fmt::format("{}: '{}' is not an address; write HOST:PORT, as in 127.0.0.1:8080", where, text));
  }

  const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_DGRAM};
  addrinfo* found = nullptr;
  if (const int failure = getaddrinfo(host.c_str(), port.c_str(), &hints, &found); failure != 0) {
    throw InputError(
        fmt::format("{}: cannot find the host '{}' ({}); give its IP address", where, host, gai_strerror(failure)));
  }
  // A name with both kinds of address means the same on every machine.
  const addrinfo* chosen = found;
  while (chosen != nullptr && chosen->ai_family != AF_INET) chosen = chosen->ai_next;
  if (chosen == nullptr) chosen = found;
  SocketAddress address;
  address.size_ = chosen->ai_addrlen;
  std::memcpy(&address.storage_, chosen->ai_addr, chosen->ai_addrlen);
  freeaddrinfo(found);
  return address;
}

SocketAddress SocketAddress::loopback(std::uint16_t port) { return parse(fmt::format("127.0.0.1:{}", port), ""); }

SocketAddress SocketAddress::of_socket(int descriptor) {
  SocketAddress address;
  getsockname(descriptor, reinterpret_cast<sockaddr*>(&address.storage_), &address.size_);
  return address;
}

std::string SocketAddress::host() const {
  std::array<char, NI_MAXHOST> digits{};
  getnameinfo(reinterpret_cast<const sockaddr*>(&storage_), size_, digits.data(), digits.size(), nullptr, 0,
              NI_NUMERICHOST);
  return digits.data();
}

std::uint16_t SocketAddress::port() const {
  static_assert(offsetof(sockaddr_in, sin_port) == offsetof(sockaddr_in6, sin6_port));
  sockaddr_in start{};
  std::memcpy(&start, &storage_, sizeof(start));
  return ntohs(start.sin_port);
}

std::string SocketAddress::text() const {
  return is_ipv6() ? fmt::format("[{}]:{}", host(), port()) : fmt::format("{}:{}", host(), port());
}

bool SocketAddress::is_loopback() const { return host().starts_with("127.") || host() == "::1"; }
bool SocketAddress::is_wildcard() const { return host() == "0.0.0.0" || host() == "::"; }

UdpSocket::UdpSocket(const SocketAddress& local)
    : descriptor_(socket(local.storage_.ss_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)) {
  if (descriptor_ >= 0 && bind(descriptor_, reinterpret_cast<const sockaddr*>(&local.storage_), local.size_) == 0) {
    return;
  }
  const int cause = errno;
  if (descriptor_ >= 0) close(descriptor_);
  throw std::system_error(cause, std::generic_category(), "cannot listen on UDP " + local.text());
}

UdpSocket::UdpSocket(UdpSocket&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}

UdpSocket::~UdpSocket() {
  if (descriptor_ >= 0) close(descriptor_);
}

bool UdpSocket::send(const SocketAddress& to, std::span<const std::uint8_t> bytes) const {
  const auto* address = reinterpret_cast<const sockaddr*>(&to.storage_);
  return sendto(descriptor_, bytes.data(), bytes.size(), 0, address, to.size_) >= 0;
}

std::optional<UdpSocket::Datagram> UdpSocket::receive() const {
  std::array<std::uint8_t, 65536> buffer;
  Datagram datagram;
  auto* from = reinterpret_cast<sockaddr*>(&datagram.from.storage_);
  const ssize_t size = recvfrom(descriptor_, buffer.data(), buffer.size(), 0, from, &datagram.from.size_);
  if (size < 0) return std::nullopt;
  datagram.bytes.assign(buffer.begin(), buffer.begin() + size);
  return datagram;
}

bool UdpSocket::wait(Duration timeout) const {
  pollfd wanted{.fd = descriptor_, .events = POLLIN};
  const auto milliseconds = std::chrono::ceil<std::chrono::milliseconds>(std::max(timeout, Duration::zero()));
  return poll(&wanted, 1, static_cast<int>(milliseconds.count())) > 0;
}

}  // namespace myotis
