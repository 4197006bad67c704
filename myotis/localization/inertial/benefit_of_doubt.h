#pragma once

#include "myotis/localization/inertial/error_state_filter.h"
#include "myotis/localization/odometry.h"

namespace myotis {

/// The estimate to act on. The mount, the gains and the start's tilt may be just as `told`, and the nearer the evidence
/// comes to that, the more this leans to it. So the noise of calibrating does not spoil a rig that was right.
ErrorStateFilter with_benefit_of_doubt(ErrorStateFilter filter, const OdometryConfig& told);

}  // namespace myotis
