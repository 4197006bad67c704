#pragma once

#include <optional>
#include <span>
#include <vector>

#include "myotis/comms/messages.h"
#include "myotis/search/team_maps.h"

namespace myotis {

/// What the radio has brought, in `odom`. It is valid until the next news.
struct TeamNews {
  /// Whether the network reaches the base from here, through nodes that will stay.
  bool lasting_link = false;
  /// Of the teammates whose maps have arrived.
  std::vector<TeammateReport> reports;
  std::span<const SharedHypothesis> hypotheses;
  /// If the base has not heard of a survivor that this UAV has confirmed: when it will through teammates, if ever.
  std::optional<Time> survivor_told_by;
};

}  // namespace myotis
