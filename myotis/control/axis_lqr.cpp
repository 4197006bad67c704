#include "myotis/control/axis_lqr.h"

namespace myotis {
namespace {

/// B, of the dynamics x' = Ax + Bu over `h` seconds.
AxisState snap_effect(double h) { return advance_axis(AxisState::Zero(), 1, h); }

/// A'g: takes the cost's gradient at a step's end to its start.
AxisState carry_back(const AxisState& g, double h) {
  return {g[0], g[1] + h * g[0], g[2] + h * (g[1] + h / 2 * g[0]), g[3] + h * (g[2] + h / 2 * (g[1] + h / 3 * g[0]))};
}

Eigen::Matrix4d carry_columns_back(Eigen::Matrix4d matrix, double h) {
  for (int i = 0; i < 4; ++i) matrix.col(i) = carry_back(matrix.col(i), h);
  return matrix;
}

}  // namespace

AxisLqr::AxisLqr(const Horizon<Eigen::Matrix4d>& Q, const Horizon<double>& R) {
  Eigen::Matrix4d P = Eigen::Matrix4d::Zero();
  for (int k = kMpcSteps - 1; k >= 0; --k) {
    const double h = mpc_step_s(k);
    P += Q[k];
    const AxisState B = snap_effect(h);
    const AxisState PB = P * B;
    inverse_curvature_[k] = 1 / (R[k] + B.dot(PB));
    feedback_[k] = inverse_curvature_[k] * carry_back(PB, h);
    P -= inverse_curvature_[k] * PB * PB.transpose();
    const Eigen::Matrix4d before = carry_columns_back(carry_columns_back(P, h).transpose(), h);
    P = (before + before.transpose()) / 2;
  }
}

AxisPlan AxisLqr::solve(const AxisState& start, const Horizon<AxisState>& q, const Horizon<double>& r) const {
  AxisPlan plan;
  AxisState gradient = AxisState::Zero();
  for (int k = kMpcSteps - 1; k >= 0; --k) {
    gradient += q[k];
    const double slope = r[k] + snap_effect(mpc_step_s(k)).dot(gradient);
    plan.snaps[k] = -inverse_curvature_[k] * slope;
    gradient = carry_back(gradient, mpc_step_s(k)) - slope * feedback_[k];
  }
  AxisState state = start;
  for (int k = 0; k < kMpcSteps; ++k) {
    plan.snaps[k] -= feedback_[k].dot(state);
    state = advance_axis(state, plan.snaps[k], mpc_step_s(k));
    plan.states[k] = state;
  }
  return plan;
}

}  // namespace myotis
