#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/search/search_maps.h"

namespace myotis {

/// Something that the cameras saw too briefly to be sure of.
struct LookTarget {
  std::uint32_t id = 0;
  Vec3 position = Vec3::Zero();
  Vec3 size_m = Vec3::Zero();
  Vec3 seen_from = Vec3::Zero();
  int detections = 0;
};

struct LookPose {
  Vec3 position = Vec3::Zero();
  double heading = 0;
};

/// A pose that the UAV can reach soon, and from which a camera has the target large and unhidden, from another angle.
std::optional<LookPose> find_look_pose(const SearchMaps& maps, const LookTarget& target, const VehicleState& state);

/// Takes the UAV for a closer look at one target after another.
class SecondLook {
 public:
  explicit SecondLook(const SearchMaps& maps) : maps_(maps) {}

  /// `targets` are those still in doubt, the best first. Gives the pose to fly to and hold, if any.
  std::optional<LookPose> update(const VehicleState& state, std::span<const LookTarget> targets);
  /// Dismisses the target in hand, whose pose cannot be reached.
  void give_up();
  /// The targets that it has looked at in vain, or cannot look at.
  std::vector<std::uint32_t> take_dismissed() { return std::exchange(dismissed_, {}); }

 private:
  struct Inspection {
    LookTarget target;
    LookPose pose;
    Time deadline;
    int looks = 1;
  };

  void begin(const VehicleState& state, const LookTarget& target, int looks);

  SearchMaps maps_;
  std::optional<Inspection> inspection_;
  std::vector<std::uint32_t> dismissed_;
};

}  // namespace myotis
