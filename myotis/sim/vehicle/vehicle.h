#pragma once

#include <optional>
#include <string>

#include "myotis/sim/vehicle/quadrotor.h"
#include "myotis/sim/world/footing.h"

namespace myotis {

/// A quadrotor among solids: it stands, takes off, lands, or touches something and falls as a wreck.
class Vehicle {
 public:
  enum class Phase { kStanding, kAirborne, kCrashed };

  /// `T_world_start` is a Footing's rest pose.
  Vehicle(const VehicleSettings& settings, const Pose& T_world_start);

  /// Moves on by kPhysicsStep.
  void advance(const RotorValues& rotor_speeds, const World& world, const Air& air = {});
  /// `cause` is what it hit. Only the first crash counts.
  void crash(std::string cause, const World& world);

  Phase phase() const { return phase_; }
  const std::string& crash_cause() const { return crash_cause_; }
  const Quadrotor& body() const { return body_; }

 private:
  /// The patch of floor that the sphere may touch, during one take-off or landing.
  struct Pad {
    Vec3 centre;
    Footing footing;
    bool stood_on = false;
  };

  bool touches_solid(const World& world);
  /// What it hit, unless the touch is part of a take-off or a landing.
  std::optional<std::string> judge_touch(const World& world);

  VehicleSettings settings_;
  Quadrotor body_;
  Phase phase_ = Phase::kStanding;
  Pose T_world_rest_;
  std::optional<Pad> pad_;
  std::string crash_cause_;
  /// While its centre stays within this ball, in this version of the world, it touches nothing.
  Vec3 safe_centre_ = Vec3::Zero();
  double safe_radius_m_ = 0;
  std::size_t safe_version_ = 0;
};

}  // namespace myotis
