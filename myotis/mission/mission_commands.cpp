#include <fmt/format.h>

#include "myotis/mission/mission.h"

// The operator's commands.
namespace myotis {

std::optional<std::string> Mission::refusal(const Command& command) const {
  const bool under_command = state_ == MissionState::kFlyingToPosition || state_ == MissionState::kStopped ||
                             (state_ == MissionState::kReturning && recall_ == Recall::kCommand);
  const bool possible = concerns_launch(command.kind) ? state_ < MissionState::kTakingOff
                                                      : state_ == MissionState::kExploring || under_command;
  if (!possible) return fmt::format("not while {}", name_of(state_));
  if (command.kind == CommandKind::kLand && state_ != MissionState::kStopped) return "stop it first";
  return std::nullopt;
}

Acknowledgement Mission::command(const Command& command) {
  if (const std::optional<std::string> reason = refusal(command)) {
    log_.add(UavEvent::Kind::kCommand, fmt::format("refused {}: {}", describe(command), *reason));
    return {false, *reason};
  }
  log_.add(UavEvent::Kind::kCommand, describe(command));
  const std::string reason = "the operator's command";
  switch (command.kind) {
    case CommandKind::kExploreToPosition:
    case CommandKind::kResume:
      set_gate_closed(true);
      enter(MissionState::kExploring, reason);
      searching_.explorer.set_attraction(command.kind == CommandKind::kResume ? std::nullopt
                                                                              : std::optional(command.position));
      break;
    case CommandKind::kPlanToPosition:
      go_to_.emplace(command.position);
      enter(MissionState::kFlyingToPosition, reason);
      break;
    case CommandKind::kSetReturnPosition:
      homing_.set_return_position(command.position);
      break;
    case CommandKind::kStop:
      enter(MissionState::kStopped, reason);
      break;
    case CommandKind::kLand:
      approach_landing(std::nullopt, reason);
      break;
    case CommandKind::kReturnHome:
      recall(Recall::kCommand, reason);
      break;
    case CommandKind::kBlock:
      keep_outs_.add({KeepOut::Owner::kOperator, command.cylinder});
      break;
    case CommandKind::kUnblock:
      keep_outs_.remove_within(command.cylinder);
      searching_.explorer.unblock(command.cylinder);
      break;
    case CommandKind::kApproveLaunch:
    case CommandKind::kWithdrawLaunch:
      held_by_base_ = command.kind == CommandKind::kWithdrawLaunch;
      break;
  }
  return {};
}

}  // namespace myotis
