#pragma once

#include <Eigen/Core>
#include <array>

namespace myotis {

inline constexpr int kMpcSteps = 40;
inline constexpr double kMpcFirstStepS = 0.01;
inline constexpr double kMpcStepS = 0.2;

constexpr double mpc_step_s(int step) { return step == 0 ? kMpcFirstStepS : kMpcStepS; }

/// One value for each step of the horizon.
template <typename T>
using Horizon = std::array<T, kMpcSteps>;

/// Position, velocity, acceleration and jerk along one axis.
using AxisState = Eigen::Vector4d;

/// The state after `span_s` of constant snap.
inline AxisState advance_axis(const AxisState& x, double snap, double span_s) {
  const double h = span_s;
  return {x[0] + h * (x[1] + h / 2 * (x[2] + h / 3 * (x[3] + h / 4 * snap))),
          x[1] + h * (x[2] + h / 2 * (x[3] + h / 3 * snap)), x[2] + h * (x[3] + h / 2 * snap), x[3] + h * snap};
}

/// The snap during each step, and the state at its end.
struct AxisPlan {
  Horizon<double> snaps;
  Horizon<AxisState> states;
};

/// Minimises the sum over the horizon of x'Qx/2 + q'x + Ru²/2 + ru, for snaps u and states x, by Riccati's recursion.
/// The quadratic terms are factorised once; each solution for new linear terms is then two cheap sweeps.
class AxisLqr {
 public:
  AxisLqr(const Horizon<Eigen::Matrix4d>& Q, const Horizon<double>& R);

  AxisPlan solve(const AxisState& start, const Horizon<AxisState>& q, const Horizon<double>& r) const;

 private:
  Horizon<AxisState> feedback_;
  Horizon<double> inverse_curvature_;
};

}  // namespace myotis
