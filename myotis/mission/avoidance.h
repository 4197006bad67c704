#pragma once

#include <map>
#include <span>
#include <vector>

#include "myotis/comms/messages.h"
#include "myotis/mapping/mover_tracker.h"
#include "myotis/planning/surroundings.h"

namespace myotis {

/// The rules of the road. Nobody enters a teammate's body. The UAV of lower rank also keeps out of the other's lane,
/// backing out of a passage if it must; one that is cornered outranks the rest, so that two never wait for each other.
class Avoidance {
 public:
  /// How much of its way ahead a UAV tells the others.
  static constexpr double kIntentionM = 12;

  /// Teammates are taken to be of the same size.
  Avoidance(NodeId id, double vehicle_radius_m) : id_(id), radius_m_(vehicle_radius_m) {}

  void hear(const std::map<NodeId, Beacon>& beacons);
  /// Takes where the LiDAR has them, if it does, in the order of flying_at(). Their frames may differ from the UAV's
  /// own by more than the room that is left for that.
  void see(Time time, std::span<const std::optional<Vec3>> places);
  /// Where the teammates that are flying were at `time`.
  std::vector<Vec3> flying_at(Time time) const;
  /// To the nearest of them; infinite if there is none.
  double nearest_flying_m(Time time, const Vec3& position) const;
  /// Whether a UAV at `position` should wait to take off: a teammate flies within `radius_m`, or one of higher rank is
  /// about to take off there.
  bool is_crowded(Time now, const Vec3& position, double radius_m) const;

  /// What to keep clear of, for a UAV that means to fly along `intention`, which begins where it is.
  Traffic traffic(Time now, std::span<const Vec3> intention, const MoverTracker& movers);
  /// Tells it whether the planner found no way out of a lane.
  void note_cornered(Time now, bool cornered);

  bool blocked() const { return blocked_since_.has_value(); }
  /// The teammate whose lane is in the way; kBaseId for none.
  NodeId yielding_to() const { return yielding_to_; }

 private:
  struct Neighbour {
    Beacon beacon;
    Vec3 velocity = Vec3::Zero();
    /// Its last step was taken for a correction of its frame, or of ours.
    bool jumped = false;
    /// From where it says that it is to where it is seen.
    Vec3 offset = Vec3::Zero();

    bool is_flying(Time now) const;
    bool is_about_to_rise(Time now) const;
    Vec3 position_at(Time time) const;
  };

  bool outranks_me(const Beacon& beacon) const;
  void add_flying(const Neighbour& neighbour, Time now, std::span<const Vec3> intention, Traffic& traffic);

  NodeId id_;
  double radius_m_;
  std::map<NodeId, Neighbour> neighbours_;
  std::optional<Time> blocked_since_;
  NodeId yielding_to_ = kBaseId;
};

}  // namespace myotis
