#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "myotis/mapping/cost_field.h"
#include "myotis/mission/world_model.h"

namespace myotis {

/// Keeps track of where the UAV will return to, and how long that will take.
class Homing {
 public:
  Homing(const UavConfig& config, const WorldModel& world);

  /// Plans the way home again, every few seconds.
  void update(Time now, const Vec3& position);
  /// Makes the next update() plan at once.
  void expire() { planning_.expire(); }

  /// Call often, with whether the base can be reached by radio now, and the landing spot below if there is one.
  void note_link(Time now, bool in_touch, const std::optional<Vec3>& spot);
  /// The network has turned out not to reach the present target.
  void drop_contact();
  /// The operator's return position, which overrules the others.
  void set_return_position(const Vec3& position);
  /// While the way to the start is closed, times are reckoned by way of this place.
  void set_gate(const std::optional<Vec3>& gate);

  /// The place in the air to return to.
  const Vec3& target() const { return target_; }
  /// The floor that it took off from.
  const Vec3& pad() const { return pad_; }
  bool aims_for_contact() const { return aim_ == Aim::kContact; }
  bool aims_for_return_position() const { return aim_ == Aim::kReturnPosition; }
  bool has_route() const { return has_route_; }
  /// A place some way along the route.
  const Vec3& homeward() const { return homeward_; }
  double time_home_s() const { return time_home_s_; }
  /// What the SphereMap's costs come to in a second of flight.
  double cost_per_second() const;

 private:
  enum class Aim { kStart, kContact, kReturnPosition };

  std::optional<Route> choose_target(const Vec3& position);
  double duration_s(const Route& route) const;

  const UavConfig& config_;
  const WorldModel& world_;
  Vec3 pad_;
  std::vector<Vec3> contacts_;
  /// A link's measured quality trails the truth, so a spot counts only if the link lasts for a while after it.
  std::deque<std::pair<Time, Vec3>> unproven_contacts_;
  std::optional<Vec3> return_position_;
  std::optional<Vec3> gate_;

  Aim aim_ = Aim::kStart;
  Vec3 target_;
  Vec3 homeward_;
  bool has_route_ = true;
  double time_home_s_ = 0;
  std::optional<Time> last_plan_;
  Interval planning_{std::chrono::seconds(2)};
};

/// The place nearest to `target` that `reach` can get to: the target itself, or a sphere's centre.
std::optional<Vec3> nearest_reachable(const SphereMap& map, const CostField& reach, const Vec3& target);

}  // namespace myotis
