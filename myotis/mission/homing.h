#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "myotis/mapping/cost_field.h"
#include "myotis/mission/platform.h"

namespace myotis {

/// Where the UAV will return to, and how long that will take.
struct WayHome {
  enum class Aim { kStart, kContact, kReturnPosition };
  static constexpr AnchorId kPadAnchor = 0;

  /// The floor that it took off from.
  Vec3 pad = Vec3::Zero();
  Aim aim = Aim::kStart;
  /// The place in the air to return to.
  Vec3 target = Vec3::Zero();
  /// A place some way along the route.
  Vec3 homeward = Vec3::Zero();
  bool has_route = true;
  double time_s = 0;

  /// Whether the target is near, and in sight.
  bool is_reached_from(const Vec3& position, const WorldModel& world) const;
};

/// Keeps the WayHome up to date.
class Homing {
 public:
  Homing(const UavConfig& config, const Platform& platform, const WorldModel& world, const KeepOuts& keep_outs);

  /// Plans the way home again, every few seconds.
  void update(Time now, const Vec3& position);
  /// Makes the next update() plan at once.
  void expire() { planning_.expire(); }

  /// Call often, with whether the base can be reached by radio now, and the floor below.
  void note_link(Time now, bool in_touch, const FloorView& below);
  /// Call while it returns: a place of contact that the network turns out not to reach is dropped.
  void check_contact(Time now, const Vec3& position, bool in_touch);
  /// The operator's return position, which overrules the others, and stays put in the world.
  void set_return_position(const Vec3& position);
  void follow(const AnchorMoves& moves);

  const WayHome& way() const { return way_; }

 private:
  using Aim = WayHome::Aim;

  std::optional<Route> choose_target(const Vec3& position);
  double duration_s(const Route& route) const;

  const UavConfig& config_;
  const WorldModel& world_;
  const Platform& platform_;
  const KeepOuts& keep_outs_;
  std::vector<Anchored> contacts_;
  /// A link's measured quality trails the truth, so a spot counts only if the link lasts for a while after it.
  std::deque<std::pair<Time, Vec3>> unproven_contacts_;
  std::optional<Vec3> return_position_;

  WayHome way_;
  std::optional<Time> at_contact_since_;
  std::optional<Time> last_plan_;
  Interval planning_{std::chrono::seconds(2)};
};

/// The place nearest to `target` that `reach` can get to: the target itself, or a sphere's centre.
std::optional<Vec3> nearest_reachable(const SphereMap& map, const CostField& reach, const Vec3& target);

}  // namespace myotis
