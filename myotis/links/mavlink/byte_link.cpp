#include "myotis/links/mavlink/byte_link.h"

#include <fmt/format.h>

#include <system_error>

#include "myotis/core/errors.h"
#include "myotis/links/mavlink/serial_link.h"
#include "myotis/links/udp_socket.h"

namespace myotis {
namespace {

class UdpByteLink : public ByteLink {
 public:
  /// Without a `peer`, it listens for one.
  UdpByteLink(const SocketAddress& local, const std::optional<SocketAddress>& peer)
      : socket_(local), peer_(peer), listens_(!peer) {}

  std::vector<std::uint8_t> read() override {
    constexpr int kMostDatagrams = 512;
    constexpr Duration kPeerSilence = std::chrono::milliseconds(1500);
    std::vector<std::uint8_t> bytes;
    const auto now = std::chrono::steady_clock::now();
    for (int count = 0; count < kMostDatagrams && bytes.size() < kMostBytesPerRead; ++count) {
      const std::optional<UdpSocket::Datagram> datagram = socket_.receive();
      if (!datagram) break;
      if (listens_ && (!peer_ || now - heard_ > kPeerSilence)) peer_ = datagram->from;
      if (datagram->from != *peer_) continue;
      heard_ = now;
      bytes.insert(bytes.end(), datagram->bytes.begin(), datagram->bytes.end());
    }
    return bytes;
  }

  void write(std::span<const std::uint8_t> bytes) override {
    if (peer_ && !bytes.empty()) socket_.send(*peer_, bytes);
  }

  std::string address_for_peer() const override { return listens_ ? "udpout:" + socket_.address().text() : ""; }

 private:
  UdpSocket socket_;
  std::optional<SocketAddress> peer_;
  bool listens_;
  std::chrono::steady_clock::time_point heard_;
};

std::unique_ptr<ByteLink> open_udp_link(bool listen, const SocketAddress& address) try {
  if (listen) return std::make_unique<UdpByteLink>(address, std::nullopt);
  const std::string any = address.is_ipv6() ? "[::]" : "0.0.0.0";
  const std::string own = address.is_ipv6() ? "[::1]" : "127.0.0.1";
  return std::make_unique<UdpByteLink>(SocketAddress::parse((address.is_loopback() ? own : any) + ":0", ""), address);
} catch (const std::system_error& error) {
  throw InputError(fmt::format("{}; give an address of this machine, and a port that is free", error.what()));
}

}  // namespace

std::unique_ptr<ByteLink> open_byte_link(const std::string& address) {
  const std::size_t first = address.find(':');
  const std::size_t last = address.rfind(':');
  const std::string kind = address.substr(0, first);
  if (first != last && kind == "serial") {
    return open_serial_link(address.substr(first + 1, last - first - 1), address.substr(last + 1));
  }
  if (first != last && (kind == "udpin" || kind == "udpout")) {
    return open_udp_link(kind == "udpin", SocketAddress::parse(address.substr(first + 1), kind));
  }
  throw InputError(
      fmt::format("'{}' names no link; write serial:DEVICE:BAUD, udpin:HOST:PORT or udpout:HOST:PORT", address));
}

}  // namespace myotis
