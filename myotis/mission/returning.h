#pragma once

#include "myotis/mission/searching.h"

namespace myotis {

/// The behaviour that flies home: by the SphereMap's route; without one, back the way it came; and where that is
/// closed too, by exploring towards home.
class Returning {
 public:
  Returning(FlightContext& flight, Searching& searching) : flight_(flight), searching_(searching) {}

  enum class Progress {
    kUnderWay,
    /// It is where it should look for a landing spot.
    kArrived,
    /// The way that it came is the only one, and fog keeps the planner from it.
    kHeldByFog,
    /// Every way has been tried twice.
    kCutOff
  };

  Progress fly();
  /// Call when the UAV turns to something else.
  void end();
  /// Whether it is exploring for a way home, at any cost.
  bool is_seeking() const { return way_ == Way::kSeeking; }

 private:
  enum class Way { kRoute, kTrail, kSeeking };

  bool has_arrived();
  void take(Way way);
  Progress retrace();
  Progress seek();

  FlightContext& flight_;
  Searching& searching_;
  Way way_ = Way::kRoute;
  Time since_;
  std::optional<Time> at_contact_since_;
  /// Where it last set out through fog, and where it last ran out of places to seek a way in.
  std::optional<Vec3> fog_tried_at_;
  std::optional<Vec3> sought_in_vain_at_;
};

}  // namespace myotis
