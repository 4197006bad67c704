#pragma once

#include "myotis/links/mavlink/parameters.h"
#include "myotis/scenario/scenario.h"

namespace myotis {

/// ArduPilot's SITL draws this from its battery while the simulator has it armed.
inline constexpr double kSitlCurrentA = 20;

/// All that a SITL program is given. Each of these overrules those before it:
///   1. the parameters that the pre-flight check advises, and a tuning for the scenario's vehicle;
///   2. `processes.parameters`, less those that describe a real board;
///   3. the simulated board, motors, battery and RC.
Parameters sitl_parameters(const Scenario& scenario);

}  // namespace myotis
