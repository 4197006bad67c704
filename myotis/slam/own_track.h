#pragma once

#include <vector>

#include "myotis/core/anchor.h"
#include "myotis/slam/slam.h"
#include "myotis/slam/slam_record.h"
#include "myotis/slam/submap_builder.h"

namespace myotis {

/// Feeds one odometry's keyframes to a Slam, and gives that odometry's way back as the graph has corrected it.
class OwnTrack {
 public:
  /// `slam` must outlive it. Without a `known_start`, the track may have begun anywhere.
  OwnTrack(Slam& slam, NodeId owner, const SlamSettings& settings, bool known_start = true)
      : slam_(slam), id_{owner}, settings_(settings), known_start_(known_start), builder_(settings.submap_length_m) {}

  /// A pose in the odometry's map, for every scan, in order of time.
  void add_to_path(const TimedPose& in_map) { path_in_map_.push_back(in_map); }
  /// True if it became an anchor.
  bool add(const Keyframe& keyframe);
  /// Hands the last stretch over, at the end of a flight or a recording.
  void finish();

  const TrackId& id() const { return id_; }
  Anchors anchors() const;
  SlamRecord record() const;

 private:
  struct OwnAnchor {
    Time time;
    Pose T_map_anchor;
    Pose T_odom_map;
  };

  void hand_over(std::optional<Submap> submap);
  /// For each anchor.
  std::vector<Pose> maps_in_world() const;
  /// It blends from each anchor's correction to the next one's.
  std::vector<TimedPose> corrected_path() const;
  SlamRecord::Closure record_of(const Closure& closure, bool kept) const;

  Slam& slam_;
  TrackId id_;
  SlamSettings settings_;
  bool known_start_;
  SubmapBuilder builder_;
  std::vector<OwnAnchor> anchors_;
  std::vector<TimedPose> path_in_map_;
};

}  // namespace myotis
