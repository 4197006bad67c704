#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

// The words that UAVs and the base share.
namespace myotis {

/// The base is 0, UAVs count from 1, and relays follow them. Among UAVs the lower number has the right of way.
using NodeId = std::uint8_t;
inline constexpr NodeId kBaseId = 0;

/// At most 1,500 bytes, broadcast to whoever hears it.
using Packet = std::vector<std::uint8_t>;

/// The values cross the radio: add at the end only.
enum class MissionState : std::uint8_t {
  kCheckingHealth,
  kWaitingForApproval,
  kReadyForTakeoff,
  kTakingOff,
  kFlyingThroughGate,
  kExploring,
  kFlyingToPosition,
  kStopped,
  kBacktracking,
  kAvoidingCollision,
  kReturning,
  kFlyingToLandingSpot,
  kLanding,
  kFinished,
};

/// For people: "flying to landing spot".
std::string_view name_of(MissionState state);

}  // namespace myotis
