#pragma once

#include <map>
#include <vector>

#include "myotis/comms/messages.h"
#include "myotis/mapping/ltv_map.h"

namespace myotis {

/// What a UAV knows that bears on its next goal, in the world frame.
struct Outlook {
  UavStatus status;
  std::vector<LtvMap::Frontier> frontiers;
  /// Where each was when the radio last told of it.
  std::map<NodeId, Vec3> teammates;
};

}  // namespace myotis
