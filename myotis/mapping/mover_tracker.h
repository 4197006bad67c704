#pragma once

#include <deque>
#include <span>
#include <vector>

#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

namespace myotis {

/// Something that moves and has no radio.
struct Mover {
  /// Of the parts seen lately.
  Box extent;
  /// Zero for a body that keeps appearing but has shown no steady motion yet.
  Vec3 velocity = Vec3::Zero();
  /// For this long, `extent` has only been carried on by `velocity`.
  double unseen_s = 0;
};

/// Follows the returns that appear amid space known to be free. Those that keep appearing a little further on belong
/// to a moving thing.
class MoverTracker {
 public:
  /// `intruders` are what DenseMap::insert() gave for one scan.
  void update(Time time, std::span<const Vec3f> intruders);

  /// Where they are at `now`.
  std::vector<Mover> movers(Time now) const;
  /// Where anything, moving or not, appeared in the last few seconds: a rod shows itself piece by piece.
  std::vector<Box> surprises() const;

 private:
  struct Sighted {
    Time time;
    Box extent;
  };
  struct Track {
    std::deque<Sighted> sightings;
    /// Zero until it has shown a steady motion.
    Vec3 velocity = Vec3::Zero();

    Box extent_at(Time time) const;
    void estimate_velocity();
  };

  std::vector<Track> tracks_;
};

}  // namespace myotis
