#pragma once

#include <vector>

#include "myotis/control/limits.h"
#include "myotis/core/motion.h"

namespace myotis {

/// Turns the samples after the first towards the headings `wanted`, one for each sample, as well as the limits allow.
/// A turn begins early enough to end on time. The last sample is repeated until the last heading is reached.
void assign_headings(std::vector<Reference>& samples, std::vector<double> wanted, const MotionLimits& limits);

}  // namespace myotis
