#include "myotis/links/radio/datagram_seal.h"

#include <sodium.h>

#include <algorithm>

#include "myotis/links/radio/secrets.h"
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

DatagramSeal::DatagramSeal(const TeamKey& key, MissionStart mission_start) {
  start_sodium();
  const auto mission = static_cast<std::uint64_t>(mission_start.time_since_epoch().count());
  crypto_kdf_derive_from_key(mission_key_.data(), mission_key_.size(), mission, "myotisRF", key.data());
}

Packet DatagramSeal::seal(const RadioEnvelope& envelope) const {
  Packet datagram = packet_written_by(
      ByteWriter().put(kDatagramFormat, envelope.kind, envelope.sender, envelope.session, envelope.counter));
  datagram.resize(kSealHeaderBytes + envelope.payload.size() + kSealTagBytes);
  crypto_aead_xchacha20poly1305_ietf_encrypt(&datagram[kSealHeaderBytes], nullptr, envelope.payload.data(),
                                             envelope.payload.size(), nullptr, 0, nullptr,
                                             nonce_of_datagram(datagram).data(), mission_key_.data());
  return datagram;
}

std::optional<RadioEnvelope> DatagramSeal::open(std::span<const std::uint8_t> datagram) const {
  if (datagram.size() < kSealHeaderBytes + kSealTagBytes || datagram[0] != kDatagramFormat) return std::nullopt;
  const auto sealed = datagram.subspan(kSealHeaderBytes);
  ByteReader header = packet_reader(datagram.subspan(sizeof kDatagramFormat));
  RadioEnvelope envelope{.kind = header.number<RadioEnvelope::Kind>(),
                         .sender = header.number<NodeId>(),
                         .session = header.number<std::uint64_t>(),
                         .counter = header.number<std::uint32_t>(),
                         .payload = Packet(sealed.size() - kSealTagBytes)};
  if (crypto_aead_xchacha20poly1305_ietf_decrypt(envelope.payload.data(), nullptr, nullptr, sealed.data(),
                                                 sealed.size(), nullptr, 0, nonce_of_datagram(datagram).data(),
                                                 mission_key_.data()) != 0) {
    return std::nullopt;
  }
  return envelope;
}

}  // namespace myotis
