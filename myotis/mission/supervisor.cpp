#include "myotis/mission/supervisor.h"

#include <algorithm>
#include <array>

namespace myotis {
namespace {

struct Facts : Alarms, Milestones {
  Order order;
};

struct Rule {
  bool (*holds)(const Facts&);
  Mode mode;
  std::string_view reason;
  /// Once it has held, it holds for good.
  bool binding = false;
  /// The operator's order that it carries out.
  std::optional<Order> order;
  /// It descends where it is, so long after a binding rule first held.
  Duration descend_after = Duration::max();
};

template <auto Flag>
bool when(const Facts& facts) {
  return facts.*Flag;
}

template <Order Given>
constexpr Rule on_order(Mode mode) {
  return {[](const Facts& facts) { return facts.order == Given; }, mode, "the operator's command", false, Given};
}

constexpr bool kBinding = true;
/// How long dead reckoning, or flight on stand-in IMU samples, stays good enough to look for a landing spot.
constexpr Duration kTimeWithoutLidar = std::chrono::seconds(5);
constexpr Duration kTimeWithoutImu = std::chrono::seconds(12);

constexpr std::array kRules{
    // A manoeuvre under way, and what leaves no choice.
    Rule{when<&Facts::climbing>, Mode::kClimb},
    Rule{when<&Facts::battery_flat>, Mode::kDescend, "the battery is flat", kBinding},
    Rule{when<&Facts::pose_lost_for_good>, Mode::kDescend, "it has lost its position", kBinding},
    Rule{when<&Facts::descending>, Mode::kDescend},
    Rule{when<&Facts::lidar_failed>, Mode::kFindSpot, "the LiDAR has failed", kBinding, {}, kTimeWithoutLidar},
    Rule{when<&Facts::imu_failed>, Mode::kFindSpot, "the IMU has failed", kBinding, {}, kTimeWithoutImu},
    Rule{when<&Facts::no_pose>, Mode::kPause},
    Rule{when<&Facts::battery_low>, Mode::kFindSpot, "the battery will not last", kBinding},
    // The operator. No landing spot can be seen in fog, so that is left first.
    on_order<Order::kStop>(Mode::kStop),
    Rule{when<&Facts::retracing_fog>, Mode::kLeaveFog},
    on_order<Order::kLand>(Mode::kFindSpot),
    // Going home.
    Rule{when<&Facts::journey_over>, Mode::kFindSpot},
    Rule{when<&Facts::sensor_failed>, Mode::kReturn, "a sensor has failed", kBinding},
    Rule{when<&Facts::battery_for_home>, Mode::kReturn, "the time left is needed to get home", kBinding},
    on_order<Order::kReturn>(Mode::kReturn),
    // The task.
    Rule{when<&Facts::at_position>, Mode::kStop},
    on_order<Order::kGoTo>(Mode::kGoTo),
    Rule{when<&Facts::gate_ahead>, Mode::kPassGate},
    Rule{when<&Facts::search_over>, Mode::kReturn},
    Rule{[](const Facts& facts) { return facts.survivor_untold && !facts.base_out_of_reach; }, Mode::kCarryNews,
         "to tell the base of a survivor"},
    Rule{[](const Facts& /*facts*/) { return true; }, Mode::kExplore, {}, false, Order::kNone},
};

bool lands(Mode mode) { return mode == Mode::kFindSpot || mode == Mode::kDescend; }

}  // namespace

Directive Supervisor::decide(Time now, const Alarms& alarms) {
  milestones_.retracing_fog |= alarms.in_fog;
  const Facts facts{alarms, milestones_, order_};
  for (std::size_t row = 0; row < kRules.size(); ++row) {
    if (kRules[row].binding && kRules[row].holds(facts)) bound_.try_emplace(row, now);
  }
  const auto is_overdue = [&](const auto& bound) { return now - bound.second >= kRules[bound.first].descend_after; };
  for (std::size_t row = 0;; ++row) {
    const Rule& rule = kRules[row];
    if (!bound_.contains(row) && !rule.holds(facts)) continue;
    if (rule.mode == Mode::kFindSpot && std::ranges::any_of(bound_, is_overdue)) {
      return {Mode::kDescend, "no safe spot found in time"};
    }
    return {rule.mode, rule.reason};
  }
}

void Supervisor::note(Mode mode, Outcome outcome) {
  if (outcome == Outcome::kRunning) return;
  Milestones& reached = milestones_;
  if (mode == Mode::kClimb) reached.climbing = false;
  if (mode == Mode::kPassGate) reached.gate_ahead = false;
  if (mode == Mode::kExplore) reached.search_over = true;
  if (mode == Mode::kGoTo) reached.at_position = true;
  if (mode == Mode::kLeaveFog) reached.retracing_fog = false;
  if (mode == Mode::kCarryNews) reached.base_out_of_reach = true;
  if (mode == Mode::kReturn) reached.journey_over = true;
  if (mode == Mode::kFindSpot || (mode == Mode::kLeaveFog && outcome == Outcome::kFailed)) reached.descending = true;
}

std::optional<std::string_view> Supervisor::objection_to(Order order) const {
  const auto own = std::ranges::find(kRules, order, &Rule::order);
  for (const auto& [row, since] : bound_) {
    const Rule& rule = kRules[row];
    if (&rule > &*own) break;
    const bool agrees = rule.mode == own->mode || (lands(rule.mode) && lands(own->mode));
    // To lift an order is not to go against the rule, which then takes its course.
    const bool lifts_order = order == Order::kNone && order_ != Order::kNone && !lands(rule.mode);
    if (!agrees && !lifts_order) return rule.reason;
  }
  return std::nullopt;
}

bool Supervisor::breaks_off_landing(Order order) const {
  return order != Order::kLand && !(order == Order::kReturn && milestones_.journey_over);
}

void Supervisor::obey(Order order) {
  if (breaks_off_landing(order)) {
    milestones_.climbing |= milestones_.descending;
    milestones_.descending = milestones_.journey_over = false;
  }
  milestones_.at_position = milestones_.search_over = false;
  order_ = order;
}

bool Supervisor::would_search_again() const {
  return milestones_.search_over && !milestones_.journey_over && bound_.empty();
}

}  // namespace myotis
