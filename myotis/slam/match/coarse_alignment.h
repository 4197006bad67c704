#pragma once

#include <functional>

#include "myotis/slam/match/surfel.h"

namespace myotis {

/// Surfels, with the way up in their frame to within a few degrees.
struct UprightSurfels {
  const Surfels& surfels;
  Vec3 up;
};

/// Up to `count` different guesses of T_target_source, the likeliest first, each good to about a metre and 3°. Pairs of
/// walls vote for a heading and a shift, so any will be found. Only guesses that are `allowed` count.
std::vector<Pose> coarse_alignments(const UprightSurfels& target, const UprightSurfels& source, std::size_t count,
                                    const std::function<bool(const Pose&)>& allowed);

}  // namespace myotis
