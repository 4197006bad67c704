#include "myotis/control/axis_mpc.h"

#include <algorithm>

namespace myotis {
namespace {

// The cost per second is (position error)² + (kSettlingS × velocity error)² + kSnapWeight × snap².
/// An offset from the targets dies away with this time constant.
constexpr double kSettlingS = 0.6;
/// Motion in the targets that is quicker than this is smoothed away.
constexpr double kBandwidthRadps = 9;
constexpr double kSnapWeight = kSettlingS * kSettlingS / (kBandwidthRadps * kBandwidthRadps * kBandwidthRadps) /
                               (kBandwidthRadps * kBandwidthRadps * kBandwidthRadps);

/// The bounds are springs of this compliance, so that there is a solution from every start.
constexpr double kBoundCompliance = 2e-5;
constexpr int kMaxIterations = 40;
constexpr double kFinalGap = 1e-8;

struct QuadraticTerms {
  Horizon<Eigen::Matrix4d> Q;
  Horizon<double> R;
};

QuadraticTerms tracking_terms() {
  QuadraticTerms terms;
  for (int k = 0; k < kMpcSteps; ++k) {
    terms.Q[k] = (mpc_step_s(k) * AxisState(1, kSettlingS * kSettlingS, 0, 0)).asDiagonal();
    terms.R[k] = mpc_step_s(k) * kSnapWeight;
  }
  return terms;
}

AxisLqr factorise(const QuadraticTerms& terms) { return {terms.Q, terms.R}; }

// Velocity and acceleration are bounded through their next B-spline control points: the curve stays in the hull of
// those, whereas it could bulge between bounded states.
AxisState velocity_row() { return {0, 1, kMpcStepS, kMpcStepS * kMpcStepS / 3}; }
AxisState acceleration_row() { return {0, 0, 1, kMpcStepS / 2}; }

/// The share of each bound that step `k` uses, with its sign.
Eigen::Array4d bound_use(const AxisPlan& plan, int k, const AxisBounds& bounds) {
  const AxisState& x = plan.states[k];
  return Eigen::Array4d(velocity_row().dot(x), acceleration_row().dot(x), x[3], plan.snaps[k]) / bounds;
}

/// The upper or the lower bounds of one step: sign × use + slack = 1 + kBoundCompliance × multiplier.
struct BoundSide {
  Eigen::Array4d slack = Eigen::Array4d::Ones();
  Eigen::Array4d multiplier = Eigen::Array4d::Ones();

  // Newton's step towards slack × multiplier = gap puts the multiplier at stiffness × (sign × use + offset).
  Eigen::Array4d stiffness() const { return multiplier / (slack + kBoundCompliance * multiplier); }
  Eigen::Array4d offset(double gap) const { return slack + gap / multiplier - 1; }

  BoundSide newton_step(const Eigen::Array4d& signed_use, double gap) const {
    const Eigen::Array4d next = stiffness() * (signed_use + offset(gap));
    return {1 + kBoundCompliance * next - signed_use - slack, next - multiplier};
  }
};
using BoundSides = Horizon<std::array<BoundSide, 2>>;

/// The plan at the end of a full Newton step, which is the optimum with each bound replaced by a quadratic.
AxisPlan newton_plan(const AxisState& start, Horizon<AxisState> q, const AxisBounds& bounds, const BoundSides& sides,
                     double gap) {
  QuadraticTerms terms = tracking_terms();
  Horizon<double> r;
  for (int k = 0; k < kMpcSteps; ++k) {
    const auto& [upper, lower] = sides[k];
    const Eigen::Array4d weight = (upper.stiffness() + lower.stiffness()) / bounds.square();
    const Eigen::Array4d pull =
        (upper.stiffness() * upper.offset(gap) - lower.stiffness() * lower.offset(gap)) / bounds;
    const std::array<AxisState, 3> rows{velocity_row(), acceleration_row(), AxisState::UnitW()};
    for (int i = 0; i < 3; ++i) {
      terms.Q[k].noalias() += (weight[i] * rows[i]) * rows[i].transpose();
      q[k] += pull[i] * rows[i];
    }
    terms.R[k] += weight[3];
    r[k] = pull[3];
  }
  return factorise(terms).solve(start, q, r);
}

/// Moves towards `plan` as far as slacks and multipliers stay positive; returns the share of the way taken.
double step_sides(BoundSides& sides, const AxisPlan& plan, const AxisBounds& bounds, double gap) {
  BoundSides steps;
  double steepest_fall = 0;
  for (int k = 0; k < kMpcSteps; ++k) {
    for (int i = 0; i < 2; ++i) {
      const BoundSide& side = sides[k][i];
      const BoundSide& step = steps[k][i] = side.newton_step((1 - 2 * i) * bound_use(plan, k, bounds), gap);
      steepest_fall =
          std::max(steepest_fall, -(step.slack / side.slack).min(step.multiplier / side.multiplier).minCoeff());
    }
  }
  const double share = 1 / std::max(1.0, steepest_fall / 0.99);
  for (int k = 0; k < kMpcSteps; ++k) {
    for (int i = 0; i < 2; ++i) {
      sides[k][i].slack += share * steps[k][i].slack;
      sides[k][i].multiplier += share * steps[k][i].multiplier;
    }
  }
  return share;
}

double mean_gap(const BoundSides& sides) {
  double sum = 0;
  for (const auto& [upper, lower] : sides)
    sum += (upper.slack * upper.multiplier + lower.slack * lower.multiplier).sum();
  return sum / (8 * kMpcSteps);
}

/// A primal-dual interior-point method. Unlike a first-order one, it needs about as many iterations for a jump of
/// 20 m as for one of 20 cm.
AxisPlan solve_within_bounds(const AxisState& start, const Horizon<AxisState>& q, const AxisBounds& bounds) {
  BoundSides sides;
  AxisPlan plan;
  double share = 0.5;
  for (int iteration = 0; iteration < kMaxIterations; ++iteration) {
    const double gap = mean_gap(sides);
    const double next_gap = gap * std::clamp(1 - share, 0.05, 0.4);
    plan = newton_plan(start, q, bounds, sides, next_gap);
    if (gap < kFinalGap) break;
    share = step_sides(sides, plan, bounds, next_gap);
  }
  plan.snaps[0] = std::clamp(plan.snaps[0], -bounds[3], bounds[3]);
  return plan;
}

}  // namespace

AxisMpc::AxisMpc() : unconstrained_(factorise(tracking_terms())) {}

AxisPlan AxisMpc::solve(const AxisState& start, const AxisTargets& targets, const AxisBounds& bounds) const {
  Horizon<AxisState> q;
  for (int k = 0; k < kMpcSteps; ++k) {
    q[k] = -mpc_step_s(k) * AxisState(targets[k][0], kSettlingS * kSettlingS * targets[k][1], 0, 0);
  }
  AxisPlan plan = unconstrained_.solve(start, q, {});
  for (int k = 0; k < kMpcSteps; ++k) {
    if (bound_use(plan, k, bounds).abs().maxCoeff() > 1) return solve_within_bounds(start, q, bounds);
  }
  return plan;
}

}  // namespace myotis
