#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "myotis/core/fields.h"
#include "myotis/core/rig.h"
#include "myotis/core/team.h"
#include "myotis/core/time.h"
#include "myotis/localization/localization_method.h"
#include "myotis/mission/uav_settings.h"
#include "myotis/search/search_reward.h"

namespace myotis {

enum class ReturnTo { kStart, kNetwork };

/// All that a UAV is told before its mission.
struct UavConfig {
  NodeId id = 1;
  /// Seeds the UAV's own sampling.
  std::uint64_t seed = 1;
  Rig rig = Rig::x500();
  /// Where it stands.
  Pose T_world_start = Pose::Identity();
  std::optional<Box> bounds;
  /// A place to fly to first. The way back past it is closed to the search, which keeps the UAV away from the crew.
  std::optional<Vec3> gate;
  /// It is on the ground by then.
  Time mission_end = time_at(3600);
  ReturnTo return_to = ReturnTo::kStart;
  Strategy strategy = Strategy::kTour;
  Objective objective = Objective::kArtifacts;
  /// Empty to leave it to the strategy.
  SearchReward reward;
  bool enhance_paths = true;
  bool cooperate = true;
  LocalizationMethod localization = LocalizationMethod::kInertial;
  /// From the end of a scan until its pose may be used.
  Duration odometry_latency = duration_of(0.05);
  /// Null for the built-in one.
  std::shared_ptr<const DetectorNetwork> network;
  UavSettings settings;
};

}  // namespace myotis
