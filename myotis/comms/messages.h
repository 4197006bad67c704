#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "myotis/artifacts/hypothesis.h"
#include "myotis/core/team.h"
#include "myotis/core/time.h"

// What UAVs tell the team, apart from their maps. Positions are in the world frame and cross the radio to 0.1 m.
namespace myotis {

/// Tells UAVs nearby where this one is going. It travels one hop and is never stored.
struct Beacon {
  static constexpr std::size_t kMaxPathPoints = 8;

  /// Set when it is sent.
  NodeId id = 0;
  /// Crosses the radio to 10 ms.
  Time time;
  Vec3 position = Vec3::Zero();
  MissionState state = MissionState::kCheckingHealth;
  bool airborne = false;
  /// It cannot get out of the way.
  bool blocked = false;
  /// The UAV to which it is giving way; kBaseId for none.
  NodeId yielding_to = kBaseId;
  /// The way ahead, in the world frame like `position`. Points beyond kMaxPathPoints are dropped.
  std::vector<Vec3> path;
};

/// Bits of UavStatus::faults. The values cross the radio: add at the end only.
enum UavFault : std::uint16_t {
  kLidarFault = 1 << 0,
  kImuFault = 1 << 1,
  kDepthCameraFault = 1 << 2,
  kColourCameraFault = 1 << 3,
  kBatteryFault = 1 << 4,
  kLocalizationFault = 1 << 5,
};

struct UavStatus {
  static constexpr std::size_t kMaxRouteNodes = 32;

  /// Crosses the radio to 0.1 s; `battery_s` and `time_home_s` to 1 s.
  Time time;
  MissionState state = MissionState::kCheckingHealth;
  Vec3 position = Vec3::Zero();
  double battery_s = 0;
  double time_home_s = 0;
  /// UavFault bits; 0 when healthy.
  std::uint16_t faults = 0;
  std::optional<Vec3> goal;
  /// The nodes between the base and the UAV, from the base outwards; nothing if it is out of touch. Set when it is
  /// sent.
  std::optional<std::vector<NodeId>> route;
};

/// Two nodes that hear each other.
struct KnownLink {
  /// The lower id.
  NodeId from = 0;
  NodeId to = 0;
  /// The share of heartbeats that arrive, which a node knows only of its own links.
  std::optional<double> quality;
};

/// A confirmed hypothesis, and whose it is. Of its covariance only the diagonal crosses the radio.
struct SharedHypothesis {
  NodeId uav = 0;
  Hypothesis hypothesis;
};

}  // namespace myotis
