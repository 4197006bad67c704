#pragma once

#include <filesystem>
#include <vector>

#include "myotis/io/yaml/key_reader.h"
#include "myotis/links/radio/mission_wall_clock.h"
#include "myotis/links/radio/team_key.h"
#include "myotis/links/udp_socket.h"

namespace myotis {

struct TeamRadioConfig {
  MissionStart mission_start;
  SocketAddress listen;
  std::vector<SocketAddress> peers;
  TeamKey key{};
  /// Counts each peer's copy of a packet.
  double rate_kbps = 1000;
};

/// Reads `mission_start` and the block `radio` from the top level of a config that lies in `folder`.
TeamRadioConfig read_team_radio_keys(KeyReader& keys, const std::filesystem::path& folder);

}  // namespace myotis
