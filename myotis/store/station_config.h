#pragma once

#include <string>
#include <vector>

#include "myotis/base/base_config.h"
#include "myotis/core/team.h"

namespace myotis {

/// What the operator knows of the team before the mission.
struct StationConfig {
  std::string title;
  /// In the order of their NodeIds, from 1. There are `base.uav_count`.
  std::vector<std::string> uav_names;
  Vec3 position = Vec3::Zero();
  /// Their NodeIds follow the UAVs'.
  std::vector<Vec3> relay_positions;
  BaseConfig base;
  /// Whether anybody scores the reports.
  bool has_referee = false;

  /// The radio may bring ids that nobody has named.
  std::string name_of_uav(NodeId id) const {
    return id >= 1 && id <= uav_names.size() ? uav_names[id - 1] : "node" + std::to_string(id);
  }
};

}  // namespace myotis
