#pragma once

#include "myotis/io/recording/warnings.h"
#include "myotis/io/replay_record.h"

namespace myotis {

/// Tells where the pose was lost, where a sensor was left out and why, and where scans are missing.
void tell_odometry_troubles(const ReplayRecord& record, Warnings& warnings);

}  // namespace myotis
