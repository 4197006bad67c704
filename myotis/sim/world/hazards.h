#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "myotis/core/time.h"
#include "myotis/scenario/scenario.h"
#include "myotis/sim/world/world.h"

namespace myotis {

/// A scenario's hazards, and which of them have begun to act.
class Hazards {
 public:
  explicit Hazards(std::vector<ScenarioHazard> hazards) : waiting_(std::move(hazards)) {}

  /// Starts those that have no trigger, or whose trigger holds a UAV's `position`. Rockfalls become part of `world`.
  void trigger(const Vec3& position, World& world);
  std::span<const ScenarioHazard> active() const { return active_; }

  /// What has run into or buried a sphere, if anything: "a ground robot".
  std::optional<std::string_view> strikes(const Vec3& centre, double radius_m, Time time) const;

 private:
  std::vector<ScenarioHazard> waiting_;
  std::vector<ScenarioHazard> active_;
};

/// Where a robot that shuttles along its path is at `time`.
Box robot_box_at(const ScenarioHazard& robot, Time time);

}  // namespace myotis
