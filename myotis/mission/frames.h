#pragma once

#include "myotis/comms/command.h"
#include "myotis/comms/messages.h"
#include "myotis/core/motion.h"

// Each takes a value in frame b, and gives it in frame a: between `odom` and the world, whose verticals all but agree.
namespace myotis {

VehicleState transformed(const Pose& T_a_b, VehicleState state);
Reference transformed(const Pose& T_a_b, Reference reference);
Beacon transformed(const Pose& T_a_b, Beacon beacon);
UavStatus transformed(const Pose& T_a_b, UavStatus status);
Command transformed(const Pose& T_a_b, Command command);

}  // namespace myotis
