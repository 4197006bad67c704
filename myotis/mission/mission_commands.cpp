#include <fmt/format.h>

#include "myotis/mission/frames.h"
#include "myotis/mission/go_to_position.h"
#include "myotis/mission/mission.h"

// The operator's commands. Each function gives the reason for a refusal, or nothing.
namespace myotis {
namespace {

/// Nothing for a command that does not say how to fly.
std::optional<Order> order_in(CommandKind kind) {
  switch (kind) {
    case CommandKind::kStop:
      return Order::kStop;
    case CommandKind::kLand:
      return Order::kLand;
    case CommandKind::kReturnHome:
      return Order::kReturn;
    case CommandKind::kPlanToPosition:
      return Order::kGoTo;
    case CommandKind::kExploreToPosition:
    case CommandKind::kResume:
      return Order::kNone;
    default:
      return std::nullopt;
  }
}

}  // namespace

std::optional<std::string> Mission::obey_in_the_air(const Command& command, Order order) {
  if (seen_.control.failsafe.kind >= Failsafe::Kind::kLand) return std::string(seen_.control.failsafe.reason);
  if (const std::optional<std::string_view> objection = supervisor_.objection_to(order)) return std::string(*objection);
  if (mode() == Mode::kDescend && supervisor_.breaks_off_landing(order) &&
      platform_.is_touching_down(world_, seen_.control)) {
    return "it is touching down";
  }
  supervisor_.obey(order);
  if (order == Order::kNone) {
    searching_.set_attraction(command.kind == CommandKind::kResume ? std::nullopt : std::optional(command.position));
    if (is_behind_gate()) supervisor_.pass_gate_again();
  }
  position_ = order == Order::kGoTo ? std::optional(command.position) : std::nullopt;
  if (order == Order::kGoTo && mode() == Mode::kGoTo) {
    passing_ = std::make_unique<GoToPosition>(command.position);
    behaviour_ = passing_.get();
  }
  if (order != Order::kLand) last_outcome_ = "the operator's command";
  return std::nullopt;
}

std::optional<std::string> Mission::obey(const Command& command) {
  const std::string not_now = fmt::format("not while {}", name_of(state()));
  if (phase_ == Phase::kDown) return not_now;
  if (command.kind == CommandKind::kBlock) {
    keep_outs_.add({.owner = KeepOut::Owner::kOperator, .area = command.cylinder, .anchor = kWorldAnchor});
  } else if (command.kind == CommandKind::kUnblock) {
    keep_outs_.remove_within(command.cylinder);
    searching_.unblock(command.cylinder);
  } else if (command.kind == CommandKind::kSetReturnPosition) {
    homing_.set_return_position(command.position);
    if (mode() == Mode::kFindSpot) supervisor_.move_home();
  } else if (phase_ == Phase::kOnTheGround) {
    return preflight_.obey(command.kind) ? std::nullopt : std::optional(not_now);
  } else {
    const std::optional<Order> order = order_in(command.kind);
    return order ? obey_in_the_air(command, *order) : not_now;
  }
  homing_.expire();
  navigator_.reroute();
  return std::nullopt;
}

Acknowledgement Mission::command(const Command& command) {
  const std::optional<std::string> refusal = obey(transformed(world_.anchoring.T_odom_world(), command));
  log_.add(UavEvent::Kind::kCommand,
           refusal ? fmt::format("refused {}: {}", describe(command), *refusal) : describe(command));
  return {!refusal, refusal.value_or("")};
}

}  // namespace myotis
