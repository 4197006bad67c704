#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace myotis {

/// A serial line or a UDP socket. No call blocks, and none throws: a broken link is just silent.
class ByteLink {
 public:
  virtual ~ByteLink() = default;

  static constexpr std::size_t kMostBytesPerRead = 1 << 16;

  /// What has arrived since the last call, up to about kMostBytesPerRead; empty if nothing has.
  virtual std::vector<std::uint8_t> read() = 0;
  /// Drops what the line has no room for: a late setpoint is worse than none.
  virtual void write(std::span<const std::uint8_t> bytes) = 0;
  /// What the other end would give to open_byte_link(), for a link that listens on UDP; otherwise empty.
  virtual std::string address_for_peer() const { return {}; }
};

/// `address` is one of
///   serial:DEVICE:BAUD   reopened if it is unplugged
///   udpout:HOST:PORT     sends there, and takes answers from there only
///   udpin:HOST:PORT      listens there (port 0 takes a free one), and answers whoever speaks first, until that one
///                        falls silent
/// Throws InputError ("cause; cure": the caller adds the file and line).
std::unique_ptr<ByteLink> open_byte_link(const std::string& address);

}  // namespace myotis
