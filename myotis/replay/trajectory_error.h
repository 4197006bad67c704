#pragma once

#include "myotis/io/replay_record.h"

namespace myotis {

/// Compares positions at the path's times, after the rigid motion that fits best. `truth` is in order of time. Nothing
/// if it has a pose for fewer than three of them.
std::optional<ReplayRecord::Error> trajectory_error(const std::vector<TimedPose>& path,
                                                    const std::vector<TimedPose>& truth);

}  // namespace myotis
