#pragma once

#include <span>
#include <vector>

#include "myotis/comms/messages.h"
#include "myotis/search/team_maps.h"

namespace myotis {

/// What the radio has brought. It is valid until the next packet.
struct TeamNews {
  /// Whether the network reaches the base from here, through nodes that will stay.
  bool lasting_link = false;
  /// Of the teammates whose maps have arrived.
  std::vector<TeammateReport> reports;
  std::span<const SharedHypothesis> hypotheses;
};

}  // namespace myotis
