#pragma once

#include "myotis/comms/command.h"
#include "myotis/mission/event_log.h"
#include "myotis/mission/health_monitor.h"

namespace myotis {

/// The way from power-up to take-off: health, approval, a countdown.
class Preflight {
 public:
  Preflight(const MissionSettings& settings, EventLog& log)
      : settings_(settings), log_(log), held_by_base_(settings.await_base_approval) {}

  /// The safety operator's switch.
  void set_approval(bool approved) { approved_ = approved; }
  /// False for a command that means nothing on the ground.
  bool obey(CommandKind command);

  /// It ends at kTakingOff, or at kFinished if there is too little time left to fly.
  void step(Time now, const Health& health, bool crowded);
  MissionState state() const { return state_; }

 private:
  void enter(Time now, MissionState state, std::string_view reason = {});

  const MissionSettings& settings_;
  EventLog& log_;
  MissionState state_ = MissionState::kCheckingHealth;
  std::optional<Time> since_;
  bool approved_ = false;
  bool held_by_base_;
  /// By `stop`, `land` or `return_home`.
  bool stopped_ = false;
};

}  // namespace myotis
