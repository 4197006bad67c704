#pragma once

#include <span>
#include <vector>

#include "myotis/control/motion_smoother.h"
#include "myotis/planning/trajectory/corridor.h"
#include "myotis/planning/trajectory/flight_line.h"

namespace myotis {

/// The highest speed at each place of a line from which every later limit, bend and the end can still be met.
class SpeedProfile {
 public:
  /// The line has a node for each station, and must outlive the profile.
  SpeedProfile(const FlightLine& line, std::span<const CorridorStation> stations, const MotionLimits& limits,
               Smoothing smoothing);

  /// The highest steady speed for a step of kKnotStep that begins `behind_m` short of `distance_m`.
  double step_speed_mps(double distance_m, double behind_m) const;

  /// Adds a limit between two distances. It takes effect at the next update().
  void limit(double from_m, double to_m, double speed_mps);
  void update();

 private:
  void widen_speed_limits(std::span<const CorridorStation> stations, Smoothing smoothing);
  void limit_bends_and_climbs(std::span<const CorridorStation> stations, const MotionLimits& limits,
                              Smoothing smoothing);

  const FlightLine& line_;
  double braking_mps2_;
  std::vector<double> speeds_mps_;
};

/// The highest speed for the next step of kKnotStep from which steps that slow at `braking` stop within `distance`.
double stopping_step_speed(double distance, double braking);

}  // namespace myotis
