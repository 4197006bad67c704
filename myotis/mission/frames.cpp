#include "myotis/mission/frames.h"

namespace myotis {

VehicleState transformed(const Pose& T_a_b, VehicleState state) {
  state.position = T_a_b * state.position;
  for (Vec3* vector : {&state.velocity, &state.acceleration}) *vector = T_a_b.linear() * *vector;
  state.orientation = Quat(T_a_b.linear()) * state.orientation;
  return state;
}

Reference transformed(const Pose& T_a_b, Reference reference) {
  reference.position = T_a_b * reference.position;
  for (Vec3* vector : {&reference.velocity, &reference.acceleration, &reference.jerk}) {
    *vector = T_a_b.linear() * *vector;
  }
  reference.heading += heading_of(T_a_b.linear());
  return reference;
}

Beacon transformed(const Pose& T_a_b, Beacon beacon) {
  beacon.position = T_a_b * beacon.position;
  for (Vec3& point : beacon.path) point = T_a_b * point;
  return beacon;
}

UavStatus transformed(const Pose& T_a_b, UavStatus status) {
  status.position = T_a_b * status.position;
  if (status.goal) status.goal = T_a_b * *status.goal;
  return status;
}

Command transformed(const Pose& T_a_b, Command command) {
  command.position = T_a_b * command.position;
  command.cylinder.centre = T_a_b * command.cylinder.centre;
  return command;
}

}  // namespace myotis
