#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "myotis/core/geometry.h"

namespace myotis {

/// The values cross the radio: add at the end only.
enum class CommandKind : std::uint8_t {
  kExploreToPosition,
  kPlanToPosition,
  kSetReturnPosition,
  kStop,
  kLand,
  kReturnHome,
  kResume,
  kBlock,
  kUnblock,
  kApproveLaunch,
  kWithdrawLaunch
};
inline constexpr std::size_t kCommandKindCount = 11;

/// As written in files: "explore_to_position".
std::string_view name_of(CommandKind kind);
std::optional<CommandKind> command_kind_named(std::string_view name);

/// Which member of Command a kind reads, if either.
bool takes_position(CommandKind kind);
bool takes_cylinder(CommandKind kind);

inline bool concerns_launch(CommandKind kind) {
  return kind == CommandKind::kApproveLaunch || kind == CommandKind::kWithdrawLaunch;
}

/// An operator's command to one UAV. Lengths cross the radio to 0.1 m.
struct Command {
  CommandKind kind = CommandKind::kStop;
  Vec3 position = Vec3::Zero();
  Cylinder cylinder;
  /// Counts the commands to that UAV from 0. Set when it is sent.
  std::uint16_t sequence = 0;
};

/// For people: "plan_to_position (10.0, 2.5, 1.0)".
std::string describe(const Command& command);

/// A UAV's answer to a command.
struct Acknowledgement {
  static constexpr std::size_t kMaxReasonBytes = 100;

  bool accepted = true;
  /// Why it was refused. The radio cuts it to kMaxReasonBytes.
  std::string reason;
};

}  // namespace myotis
