#include "myotis/links/mavlink/codec.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <optional>

namespace myotis::mavlink {
namespace {

static_assert(std::endian::native == std::endian::little);

using Bytes = std::span<const std::uint8_t>;

constexpr std::uint8_t kStart = 0xfd;
constexpr std::uint8_t kSigned = 1;
constexpr std::size_t kChecksumBytes = 2;
constexpr std::size_t kSignatureBytes = 13;

struct Header {
  std::uint8_t start, length, incompatible_flags, compatible_flags, sequence, system, component;
  std::array<std::uint8_t, 3> id;

  int message_id() const { return id[0] | id[1] << 8 | id[2] << 16; }
  std::size_t frame_bytes() const {
    return sizeof(Header) + length + kChecksumBytes + (incompatible_flags == kSigned ? kSignatureBytes : 0);
  }
};

/// CRC-16/MCRF4XX of the header and the payload, without the start byte, and then of the message's own `extra`.
std::uint16_t checksum(Bytes frame, std::uint8_t extra) {
  std::uint16_t crc = 0xffff;
  const auto add = [&](std::uint8_t byte) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ ((crc & 1) != 0 ? 0x8408 : 0);
  };
  for (const std::uint8_t byte : frame.subspan(1)) add(byte);
  add(extra);
  return crc;
}

/// All zeros; nothing for an id that we do not know.
template <std::size_t kIndex = 0>
std::optional<Message> blank_message(int id) {
  if constexpr (kIndex < std::variant_size_v<Message>) {
    using Known = std::variant_alternative_t<kIndex, Message>;
    static_assert(Known::kBytes <= sizeof(Known) && sizeof(Known) < Known::kBytes + alignof(Known));
    return id == Known::kId ? Known{} : blank_message<kIndex + 1>(id);
  }
  return std::nullopt;
}

/// Reads the frame that `bytes` may start with, and says how many of them are done with: 0 if it takes more to tell.
/// Only a good checksum vouches for the length, so anything else costs one byte and hides no frame behind it.
std::size_t read_frame(Bytes bytes, std::vector<Frame>& frames) {
  if (bytes.size() < sizeof(Header)) return 0;
  if (bytes[0] != kStart) return 1;
  Header header{};
  std::memcpy(&header, bytes.data(), sizeof header);
  std::optional<Message> message = blank_message(header.message_id());
  if (!message || (header.incompatible_flags & ~kSigned) != 0) return 1;

  const std::size_t end = sizeof header + header.length;
  const std::size_t size = header.frame_bytes();
  if (bytes.size() < size) return 0;
  const auto fill = [&](auto& known) {
    std::memcpy(&known, &bytes[sizeof header], std::min(header.length, known.kBytes));
    return checksum(bytes.first(end), known.kCrcExtra) == (bytes[end] | bytes[end + 1] << 8);
  };
  if (!std::visit(fill, *message)) return 1;
  frames.push_back({header.system, header.component, *message});
  return size;
}

}  // namespace

std::vector<Frame> Parser::parse(std::span<const std::uint8_t> bytes) {
  pending_.insert(pending_.end(), bytes.begin(), bytes.end());
  std::vector<Frame> frames;
  Bytes rest = pending_;
  while (const std::size_t done = read_frame(rest, frames)) rest = rest.subspan(done);
  pending_.erase(pending_.begin(), pending_.end() - std::ssize(rest));
  return frames;
}

std::vector<std::uint8_t> extract_frames(std::vector<std::uint8_t>& bytes, std::initializer_list<std::uint16_t> ids) {
  std::vector<std::uint8_t> taken;
  for (auto next = bytes.begin(); bytes.end() - next >= std::ptrdiff_t{sizeof(Header)} && *next == kStart;) {
    Header header{};
    std::memcpy(&header, &*next, sizeof header);
    if (std::cmp_greater(header.frame_bytes(), bytes.end() - next)) break;
    const auto end = next + static_cast<std::ptrdiff_t>(header.frame_bytes());
    const bool wanted = std::ranges::count(ids, header.message_id()) > 0;
    if (wanted) taken.insert(taken.end(), next, end);
    next = wanted ? bytes.erase(next, end) : end;
  }
  return taken;
}

void Outbox::send(const Message& message) {
  constexpr std::size_t kMostWaitingBytes = 1 << 16;
  if (bytes_.size() >= kMostWaitingBytes) return;
  const auto [payload, extra] = std::visit(
      [](const auto& known) {
        return std::pair(Bytes(reinterpret_cast<const std::uint8_t*>(&known), known.kBytes), known.kCrcExtra);
      },
      message);
  std::uint8_t length = payload.size();
  while (length > 1 && payload[length - 1] == 0) --length;

  const std::size_t start = bytes_.size();
  const auto [id_low, id_high] = std::bit_cast<std::array<std::uint8_t, 2>>(id_of(message));
  bytes_.insert(bytes_.end(), {kStart, length, 0, 0, sequence_++, system_, component_, id_low, id_high, 0});
  bytes_.insert(bytes_.end(), payload.begin(), payload.begin() + length);
  const std::uint16_t crc = checksum(Bytes(bytes_).subspan(start), extra);
  bytes_.push_back(crc & 0xff);
  bytes_.push_back(crc >> 8);
}

}  // namespace myotis::mavlink
