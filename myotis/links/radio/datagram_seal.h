#pragma once

#include <optional>
#include <span>

#include "myotis/core/team.h"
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

/// The lowest byte first.
void append_little_endian(Packet& bytes, std::uint64_t value, std::size_t size);
std::uint64_t little_endian_value(std::span<const std::uint8_t> bytes);

}  // namespace myotis
