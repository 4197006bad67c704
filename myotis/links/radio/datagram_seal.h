#pragma once

#include <optional>
#include <span>

#include "myotis/core/team.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/bag/byte_writer.h"
#include "myotis/links/radio/mission_wall_clock.h"
#include "myotis/links/radio/team_key.h"

// docs/radio.md gives the layout.
namespace myotis {

/// The contents of one of the team's datagrams.
struct RadioEnvelope {
  /// The values cross the radio: add at the end only.
  enum class Kind : std::uint8_t { kPacket, kChallenge, kAnswer };

  Kind kind = Kind::kPacket;
  NodeId sender = 0;
  /// Random, and new at each start of the sender.
  std::uint64_t session = 0;
  /// Counts the session's datagrams. No two may share it.
  std::uint32_t counter = 0;
  Packet payload;
};

/// Encrypts and authenticates envelopes, with a key that belongs to one team and one mission.
class DatagramSeal {
 public:
  DatagramSeal(const TeamKey& key, MissionStart mission_start);

  Packet seal(const RadioEnvelope& envelope) const;
  /// Nothing unless it was sealed with the same key, and is unchanged.
  std::optional<RadioEnvelope> open(std::span<const std::uint8_t> datagram) const;

 private:
  TeamKey mission_key_{};
};

inline Packet packet_written_by(const ByteWriter& writer) { return {writer.bytes().begin(), writer.bytes().end()}; }

inline ByteReader packet_reader(std::span<const std::uint8_t> bytes) {
  return ByteReader({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

}  // namespace myotis
