#pragma once

#include <cstddef>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/core/team.h"

namespace myotis {

/// What SLAM leaves behind of one flight or recording.
struct SlamRecord {
  /// One that this track found: at `time`, it saw the place where `other`'s LiDAR was at `other_time`.
  struct Closure {
    Time time;
    NodeId other = 0;
    Time other_time;
    /// That place, in the frame of the path's pose at `time`.
    Vec3 other_position = Vec3::Zero();
    /// Both, in the world.
    Vec3 here = Vec3::Zero();
    Vec3 there = Vec3::Zero();
    /// False if it was taken back.
    bool kept = true;
  };

  /// A pose for each scan, as known at the end.
  std::vector<TimedPose> corrected;
  std::vector<Closure> closures;
  std::size_t submaps = 0;
  /// Of the documents that it published, however often they were then sent.
  std::size_t radio_bytes = 0;

  std::size_t closures_kept() const;
};

}  // namespace myotis
