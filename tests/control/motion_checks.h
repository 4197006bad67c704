#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "myotis/control/limits.h"
#include "myotis/core/motion.h"

namespace myotis {

/// The largest lengths of a trajectory's derivatives.
struct MotionPeaks {
  double speed = 0;
  double vertical_speed = 0;
  double acceleration = 0;
  double jerk = 0;
  double snap = 0;
  double heading_rate = 0;
  double heading_acceleration = 0;
  /// How far a sample lies from where its predecessor's derivatives lead.
  double position_gap = 0;
  double heading_gap = 0;
};

inline MotionPeaks peaks_of(const Trajectory& trajectory) {
  const double h = seconds(trajectory.step);
  MotionPeaks peaks;
  // Written so that a NaN wins.
  const auto raise = [](double& peak, double value) { peak = value <= peak || std::isnan(peak) ? peak : value; };
  for (std::size_t i = 1; i < trajectory.samples.size(); ++i) {
    const Reference& a = trajectory.samples[i - 1];
    const Reference& b = trajectory.samples[i];
    const Vec3 snap = (b.jerk - a.jerk) / h;
    const Vec3 reached = a.position + h * (a.velocity + h / 2 * (a.acceleration + h / 3 * (a.jerk + h / 4 * snap)));
    raise(peaks.speed, b.velocity.norm());
    raise(peaks.vertical_speed, std::abs(b.velocity.z()));
    raise(peaks.acceleration, b.acceleration.norm());
    raise(peaks.jerk, b.jerk.norm());
    raise(peaks.snap, snap.norm());
    raise(peaks.heading_rate, std::abs(b.heading_rate));
    raise(peaks.heading_acceleration, std::abs(b.heading_rate - a.heading_rate) / h);
    raise(peaks.position_gap, (reached - b.position).norm());
    raise(peaks.heading_gap, std::abs(wrap_angle(a.heading + h * (a.heading_rate + b.heading_rate) / 2 - b.heading)));
  }
  return peaks;
}

/// Expects one smooth motion that ends at rest, within `factor` times the limits of acceleration, jerk and snap.
inline void expect_flyable(const Trajectory& trajectory, const MotionLimits& limits, double factor = 1) {
  constexpr double kRounding = 1.02;
  const MotionPeaks peaks = peaks_of(trajectory);
  EXPECT_LE(peaks.speed, kRounding * limits.speed_mps);
  EXPECT_LE(peaks.vertical_speed, kRounding * limits.vertical_speed_mps);
  EXPECT_LE(peaks.acceleration, kRounding * factor * limits.acceleration_mps2);
  EXPECT_LE(peaks.jerk, kRounding * factor * limits.jerk_mps3);
  EXPECT_LE(peaks.snap, kRounding * factor * limits.snap_mps4);
  EXPECT_LE(peaks.heading_rate, kRounding * limits.heading_rate_radps);
  EXPECT_LE(peaks.heading_acceleration, kRounding * limits.heading_acceleration_radps2);
  EXPECT_LT(peaks.position_gap, 1e-8);
  EXPECT_LT(peaks.heading_gap, 1e-8);
  const Reference& last = trajectory.samples.back();
  EXPECT_LT(last.velocity.norm() + last.acceleration.norm() + last.jerk.norm() + std::abs(last.heading_rate), 1e-5);
}

}  // namespace myotis
