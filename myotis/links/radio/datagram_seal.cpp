#include "myotis/links/radio/datagram_seal.h"

#include <sodium.h>

#include <algorithm>
#include <stdexcept>

#include "myotis/links/radio/team_radio.h"

namespace myotis {
namespace {

constexpr std::uint8_t kDatagramFormat = 1;
constexpr std::size_t kSealHeaderBytes = 15;
constexpr std::size_t kSealTagBytes = crypto_aead_xchacha20poly1305_ietf_ABYTES;
static_assert(kSealHeaderBytes + kSealTagBytes == TeamRadio::kOverheadBytes);

/// The header is the nonce, and so is authenticated too.
auto nonce_of_datagram(std::span<const std::uint8_t> datagram) {
  std::array<std::uint8_t, crypto_aead_xchacha20poly1305_ietf_NPUBBYTES> nonce{};
  std::ranges::copy(datagram.first(kSealHeaderBytes), nonce.begin());
  return nonce;
}

}  // namespace

void append_little_endian(Packet& bytes, std::uint64_t value, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) bytes.push_back(static_cast<std::uint8_t>(value >> (8 * i)));
}

std::uint64_t little_endian_value(std::span<const std::uint8_t> bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) value |= std::uint64_t{bytes[i]} << (8 * i);
  return value;
}

DatagramSeal::DatagramSeal(const TeamKey& key, MissionStart mission_start) {
  if (sodium_init() < 0) throw std::runtime_error("libsodium cannot start");
  const auto mission = static_cast<std::uint64_t>(mission_start.time_since_epoch().count());
  crypto_kdf_derive_from_key(mission_key_.data(), mission_key_.size(), mission, "myotisRF", key.data());
}

Packet DatagramSeal::seal(const RadioEnvelope& envelope) const {
  Packet datagram;
  append_little_endian(datagram, kDatagramFormat, 1);
  append_little_endian(datagram, static_cast<std::uint8_t>(envelope.kind), 1);
  append_little_endian(datagram, envelope.sender, 1);
  append_little_endian(datagram, envelope.session, sizeof(envelope.session));
  append_little_endian(datagram, envelope.counter, sizeof(envelope.counter));
  datagram.resize(kSealHeaderBytes + envelope.payload.size() + kSealTagBytes);
  crypto_aead_xchacha20poly1305_ietf_encrypt(&datagram[kSealHeaderBytes], nullptr, envelope.payload.data(),
                                             envelope.payload.size(), nullptr, 0, nullptr,
                                             nonce_of_datagram(datagram).data(), mission_key_.data());
  return datagram;
}

std::optional<RadioEnvelope> DatagramSeal::open(std::span<const std::uint8_t> datagram) const {
  if (datagram.size() < kSealHeaderBytes + kSealTagBytes || datagram[0] != kDatagramFormat) return std::nullopt;
  const auto sealed = datagram.subspan(kSealHeaderBytes);
  RadioEnvelope envelope{.kind = static_cast<RadioEnvelope::Kind>(datagram[1]),
                         .sender = datagram[2],
                         .session = little_endian_value(datagram.subspan(3, 8)),
                         .counter = static_cast<std::uint32_t>(little_endian_value(datagram.subspan(11, 4))),
                         .payload = Packet(sealed.size() - kSealTagBytes)};
  if (crypto_aead_xchacha20poly1305_ietf_decrypt(envelope.payload.data(), nullptr, nullptr, sealed.data(),
                                                 sealed.size(), nullptr, 0, nonce_of_datagram(datagram).data(),
                                                 mission_key_.data()) != 0) {
    return std::nullopt;
  }
  return envelope;
}

}  // namespace myotis
