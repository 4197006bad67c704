#include "myotis/slam/graph/least_squares.h"

#include <ceres/loss_function.h>
#include <ceres/manifold.h>
#include <ceres/problem.h>
#include <ceres/sized_cost_function.h>
#include <ceres/solver.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace myotis {
namespace {

/// A position, then a quaternion.
constexpr int kPoseSize = 7;
constexpr int kCorrectionSize = 6;
using PoseBlock = std::array<double, kPoseSize>;

Pose pose_in(const double* block) { return make_pose(Vec3(block), Quat(block + 3)); }

void store_pose(const Pose& pose, double* block) {
  std::copy_n(pose.translation().data(), 3, block);
  std::copy_n(Quat(pose.linear()).normalized().coeffs().data(), 4, block + 3);
}

/// The costs give their slopes by the PoseCorrection itself, padded with a column of zeros. So the manifold's own slope
/// only picks the first six.
template <int Rows>
void store_slope(const Eigen::Matrix<double, Rows, kCorrectionSize>& slope, double* jacobian) {
  if (jacobian == nullptr) return;
  Eigen::Map<Eigen::Matrix<double, Rows, kPoseSize, Eigen::RowMajor>> padded(jacobian);
  padded.template leftCols<kCorrectionSize>() = slope;
  padded.col(kCorrectionSize).setZero();
}

class PoseManifold final : public ceres::Manifold {
 public:
  int AmbientSize() const override { return kPoseSize; }
  int TangentSize() const override { return kCorrectionSize; }

  bool Plus(const double* pose, const double* correction, double* sum) const override {
    store_pose(corrected(pose_in(pose), PoseCorrection(correction)), sum);
    return true;
  }
  bool PlusJacobian(const double* /*pose*/, double* jacobian) const override {
    Eigen::Map<Eigen::Matrix<double, kPoseSize, kCorrectionSize, Eigen::RowMajor>>(jacobian).setIdentity();
    return true;
  }
  bool Minus(const double* to, const double* from, double* correction) const override {
    std::copy_n(correction_between(pose_in(from), pose_in(to)).data(), kCorrectionSize, correction);
    return true;
  }
  bool MinusJacobian(const double* /*pose*/, double* jacobian) const override {
    store_slope<kCorrectionSize>(PoseMatrix::Identity(), jacobian);
    return true;
  }
};

/// The upper triangle R with R'R = `information`, which may be singular.
PoseMatrix square_root_of(PoseMatrix information) {
  constexpr double kLeastShare = 1e-10;
  const PoseCorrection diagonal = information.diagonal();
  PoseMatrix root = PoseMatrix::Zero();
  for (int i = 0; i < kCorrectionSize; ++i) {
    if (information(i, i) <= kLeastShare * std::abs(diagonal[i])) continue;
    for (int j = i; j < kCorrectionSize; ++j) root(i, j) = information(i, j) / std::sqrt(information(i, i));
    information -= root.row(i).transpose().lazyProduct(root.row(i));
  }
  return root;
}

/// How a rotation vector changes when a small turn follows the rotation: SO(3)'s inverse left Jacobian.
Mat3 log_slope(const Vec3& rotation) {
  constexpr double kSmallAngle = 1e-4;
  const double angle = rotation.norm();
  const double bend = angle < kSmallAngle ? 1.0 / 12 : (1 - angle / 2 / std::tan(angle / 2)) / square(angle);
  const Mat3 cross = skew(rotation);
  return Mat3::Identity() - cross / 2 + bend * cross * cross;
}

class EdgeCost final : public ceres::SizedCostFunction<kCorrectionSize, kPoseSize, kPoseSize> {
 public:
  EdgeCost(const PoseEdge& edge, double weight)
      : T_from_to_(edge.T_from_to), root_(square_root_of(weight * edge.information)) {}

  bool Evaluate(const double* const* blocks, double* residuals, double** jacobians) const override {
    const Pose T_from_world = pose_in(blocks[0]).inverse();
    const Pose T_from_to = T_from_world * pose_in(blocks[1]);
    const PoseCorrection error = correction_between(T_from_to_, T_from_to);
    Eigen::Map<PoseCorrection>{residuals} = root_.lazyProduct(error);
    if (jacobians == nullptr) return true;

    const Mat3 R_from_world = T_from_world.linear();
    PoseMatrix slope;
    slope << log_slope(error.head<3>()) * R_from_world, Mat3::Zero(), Mat3::Zero(), R_from_world;
    store_slope<kCorrectionSize>(root_.lazyProduct(slope), jacobians[1]);
    slope.bottomLeftCorner<3, 3>() = -skew(T_from_to.translation()) * R_from_world;
    store_slope<kCorrectionSize>(-root_.lazyProduct(slope), jacobians[0]);
    return true;
  }

 private:
  Pose T_from_to_;
  PoseMatrix root_;
};

class PointCost final : public ceres::SizedCostFunction<3, kPoseSize> {
 public:
  explicit PointCost(const PointTie& tie) : tie_(tie) {}

  bool Evaluate(const double* const* blocks, double* residuals, double** jacobians) const override {
    const Pose T_world_node = pose_in(blocks[0]);
    Eigen::Map<Vec3>{residuals} = (T_world_node * tie_.in_node - tie_.in_world) / tie_.sigma_m;
    if (jacobians == nullptr) return true;
    Eigen::Matrix<double, 3, kCorrectionSize> slope;
    slope << -skew(T_world_node.linear() * tie_.in_node), Mat3::Identity();
    store_slope<3>(slope / tie_.sigma_m, jacobians[0]);
    return true;
  }

 private:
  const PointTie& tie_;
};

class GravityCost final : public ceres::SizedCostFunction<2, kPoseSize, 2> {
 public:
  explicit GravityCost(const GravityTie& tie) : tie_(tie) {}

  bool Evaluate(const double* const* blocks, double* residuals, double** jacobians) const override {
    const Mat3 R_world_node = pose_in(blocks[0]).linear();
    const Vec3 up = R_world_node * (tie_.up - tie_.bias_slope * Vec2(blocks[1])) / tie_.sigma;
    Eigen::Map<Vec2>{residuals} = up.head<2>();
    if (jacobians == nullptr) return true;
    Eigen::Matrix<double, 2, kCorrectionSize> slope;
    slope << -skew(up).topRows<2>(), Eigen::Matrix<double, 2, 3>::Zero();
    store_slope<2>(slope, jacobians[0]);
    Eigen::Map<Eigen::Matrix<double, 2, 2, Eigen::RowMajor>>{jacobians[1]} =
        -R_world_node.topRows<2>() * tie_.bias_slope / tie_.sigma;
    return true;
  }

 private:
  const GravityTie& tie_;
};

/// Holds a bias that nothing else does. It takes in the error of the mount too, and so may be large.
class BiasCost final : public ceres::SizedCostFunction<2, 2> {
 public:
  bool Evaluate(const double* const* blocks, double* residuals, double** jacobians) const override {
    constexpr double kBiasSigma = radians(3);
    Eigen::Map<Vec2>{residuals} = Vec2(blocks[0]) / kBiasSigma;
    if (jacobians != nullptr) Eigen::Map<Eigen::Matrix2d>{jacobians[0]} = Eigen::Matrix2d::Identity() / kBiasSigma;
    return true;
  }
};

ceres::Solver::Options solver_options(int iterations) {
  ceres::Solver::Options options;
  options.max_num_iterations = iterations;
  options.linear_solver_type = ceres::SPARSE_NORMAL_CHOLESKY;
  // The others go through the system's BLAS, whose last digits depend on the processor and its threads.
  options.sparse_linear_algebra_library_type = ceres::EIGEN_SPARSE;
  // A long chain bends very softly, and any damping to speak of would hold it straight.
  options.initial_trust_region_radius = 1e12;
  options.function_tolerance = 1e-4;
  options.logging_type = ceres::SILENT;
  return options;
}

}  // namespace

void solve_least_squares(PoseGraph& graph, std::span<const double> weights, int iterations) {
  if (graph.nodes.empty()) return;
  PoseManifold manifold;
  // A tie that is off by more sigmas pulls no harder.
  constexpr double kTieSigmas = 3;
  ceres::HuberLoss loss(kTieSigmas);
  ceres::Problem::Options problem_options;
  problem_options.loss_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
  problem_options.manifold_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
  ceres::Problem problem(problem_options);

  std::vector<PoseBlock> blocks(graph.nodes.size());
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    store_pose(graph.nodes[i], blocks[i].data());
    problem.AddParameterBlock(blocks[i].data(), kPoseSize, &manifold);
  }
  problem.SetParameterBlockConstant(blocks.front().data());
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    const PoseEdge& edge = graph.edges[i];
    if (weights[i] == 0 || edge.from == edge.to) continue;
    problem.AddResidualBlock(new EdgeCost(edge, weights[i]), nullptr, blocks[edge.from].data(), blocks[edge.to].data());
  }
  for (const PointTie& tie : graph.points) problem.AddResidualBlock(new PointCost(tie), &loss, blocks[tie.node].data());
  for (const GravityTie& tie : graph.gravity) {
    problem.AddResidualBlock(new GravityCost(tie), &loss, blocks[tie.node].data(), graph.biases[tie.bias].data());
  }
  for (Vec2& bias : graph.biases) problem.AddResidualBlock(new BiasCost, nullptr, bias.data());

  ceres::Solver::Summary summary;
  ceres::Solve(solver_options(iterations), &problem, &summary);
  for (std::size_t i = 1; i < blocks.size(); ++i) graph.nodes[i] = pose_in(blocks[i].data());
}

}  // namespace myotis
