#pragma once

#include <map>
#include <optional>
#include <string_view>

#include "myotis/mission/alarms.h"
#include "myotis/mission/behaviour.h"
#include "myotis/mission/mode.h"

namespace myotis {

/// What the operator last told the UAV to do.
enum class Order { kNone, kStop, kLand, kReturn, kGoTo };

/// How far the UAV has got with what it was asked to do.
struct Milestones {
  bool climbing = true;
  bool gate_ahead = false;
  bool search_over = false;
  /// As near to the operator's position as it can get.
  bool at_position = false;
  bool retracing_fog = false;
  /// Home, or as near as it can get.
  bool journey_over = false;
  bool descending = false;
  /// It has carried news as far as it could, and the base did not hear. Another trip would fare no better.
  bool base_out_of_reach = false;
};

struct Directive {
  Mode mode = Mode::kClimb;
  /// A literal. Empty where the last outcome is the reason.
  std::string_view reason;

  bool operator==(const Directive&) const = default;
};

/// Decides what a UAV in the air does, by one ordered table of rules: faults, the operator, the battery, recovery, the
/// task.
class Supervisor {
 public:
  explicit Supervisor(bool has_gate) { milestones_.gate_ahead = has_gate; }

  /// By the first rule that holds.
  Directive decide(Time now, const Alarms& alarms);
  /// Tells it how the behaviour of `mode` has ended.
  void note(Mode mode, Outcome outcome);

  /// The reason of the rule that would overrule the order, if there is one.
  std::optional<std::string_view> objection_to(Order order) const;
  /// Whether the order would make it leave a landing that it has begun.
  bool breaks_off_landing(Order order) const;
  /// kNone sends it back to its task.
  void obey(Order order);

  /// Home has moved, so a journey that was over is not.
  void move_home() { milestones_.journey_over = false; }
  void cross_fog() { milestones_.retracing_fog = true; }
  void pass_gate_again() { milestones_.gate_ahead = true; }
  /// Whether it is on its way home only for want of a goal.
  bool would_search_again() const;
  void search_again() { milestones_.search_over = false; }

 private:
  Order order_ = Order::kNone;
  Milestones milestones_;
  /// The binding rules that have held, by their place in the table, and since when.
  std::map<std::size_t, Time> bound_;
};

}  // namespace myotis
