#include "myotis/comms/command.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace myotis {
namespace {

constexpr std::array<std::string_view, kCommandKindCount> kCommandNames{"explore_to_position",
                                                                        "plan_to_position",
                                                                        "set_return_position",
                                                                        "stop",
                                                                        "land",
                                                                        "return_home",
                                                                        "resume",
                                                                        "block",
                                                                        "unblock",
                                                                        "approve_launch",
                                                                        "withdraw_launch"};

}  // namespace

std::string_view name_of(CommandKind kind) { return kCommandNames.at(static_cast<std::size_t>(kind)); }

std::optional<CommandKind> command_kind_named(std::string_view name) {
  const auto* found = std::ranges::find(kCommandNames, name);
  if (found == kCommandNames.end()) return std::nullopt;
  return static_cast<CommandKind>(found - kCommandNames.begin());
}

bool takes_position(CommandKind kind) {
  return kind == CommandKind::kExploreToPosition || kind == CommandKind::kPlanToPosition ||
         kind == CommandKind::kSetReturnPosition;
}

bool takes_cylinder(CommandKind kind) { return kind == CommandKind::kBlock || kind == CommandKind::kUnblock; }

std::string describe(const Command& command) {
  const auto place = [](const Vec3& p) { return fmt::format(" ({:.1f}, {:.1f}, {:.1f})", p.x(), p.y(), p.z()); };
  std::string text(name_of(command.kind));
  if (takes_position(command.kind)) text += place(command.position);
  if (takes_cylinder(command.kind)) {
    const Cylinder& cylinder = command.cylinder;
    text += fmt::format("{}, radius {:.1f} m, height {:.1f} m", place(cylinder.centre), cylinder.radius_m,
                        cylinder.height_m);
  }
  return text;
}

}  // namespace myotis
