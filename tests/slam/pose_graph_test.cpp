#include <gtest/gtest.h>

#include <algorithm>

#include "myotis/core/random.h"
#include "myotis/slam/graph/relative_covariance.h"
#include "myotis/slam/graph/robust_solver.h"

namespace myotis {
namespace {

constexpr double kStepTurnSigma = 0.004;
constexpr double kStepShiftSigmaM = 0.03;

PoseCorrection step_noise(Random& random) {
  PoseCorrection noise;
  noise << random.normal3(kStepTurnSigma), random.normal3(kStepShiftSigmaM);
  return noise;
}

/// Laps of a rising and falling circle, 30 nodes each, placed by a noisy odometry.
struct Laps {
  explicit Laps(std::size_t count, std::uint64_t seed = 1) : random(seed) {
    for (std::size_t i = 0; i < count; ++i) {
      const double angle = 2 * kPi * static_cast<double>(i) / 30;
      truth.push_back(make_pose(Vec3(std::cos(angle), std::sin(angle), 0.1 * std::sin(2 * angle)) * 40,
                                exp_rotation({0.2 * std::sin(angle), 0, angle})));
      if (i > 0) measure(i - 1, i, false);
      graph.nodes.push_back(i == 0 ? truth[0] : graph.nodes.back() * graph.edges.back().T_from_to);
    }
  }

  PoseEdge& measure(std::size_t from, std::size_t to, bool is_closure = true) {
    return graph.edges.emplace_back(PoseEdge{from, to, corrected(truth[from].inverse() * truth[to], step_noise(random)),
                                             inverse_of(pose_covariance(kStepTurnSigma, kStepShiftSigmaM)),
                                             is_closure});
  }
  std::vector<bool> all() const { return std::vector<bool>(graph.edges.size(), true); }
  double error_m(std::size_t node) const {
    return (graph.nodes[node].translation() - truth[node].translation()).norm();
  }

  Random random;
  std::vector<Pose> truth;
  PoseGraph graph;
};

TEST(PoseGraph, AClosureTakesTheDriftOutOfALoop) {
  Laps laps(31);
  ASSERT_GT(laps.error_m(30), 0.8);
  laps.measure(0, 30);
  EXPECT_EQ(refine_pose_graph(laps.graph, laps.all()), laps.all());
  EXPECT_LT(laps.error_m(30), 0.1);
}

TEST(PoseGraph, TakesBackAClosureThatLaterOnesContradict) {
  Laps laps(36);
  laps.measure(0, 30).T_from_to.translation().x() += 1.5;
  const std::size_t wrong = laps.graph.edges.size() - 1;
  ASSERT_TRUE(refine_pose_graph(laps.graph, laps.all())[wrong]) << "alone, it passes for drift";
  ASSERT_GT(laps.error_m(30), 1);

  for (std::size_t i = 1; i < 5; ++i) laps.measure(i, 30 + i);
  const std::vector<bool> kept = refine_pose_graph(laps.graph, laps.all());
  EXPECT_FALSE(kept[wrong]);
  EXPECT_EQ(std::ranges::count(kept, false), 1);
  EXPECT_LT(laps.error_m(30), 0.2);
}

TEST(PoseGraph, AClosureDoesNotPullAlongADirectionThatItDidNotMeasure) {
  Laps laps(3);
  PoseEdge& closure = laps.measure(0, 2);
  closure.T_from_to.translation().x() += 5;
  closure.information(3, 3) = 0;
  EXPECT_EQ(refine_pose_graph(laps.graph, laps.all()), laps.all());
  EXPECT_LT(laps.error_m(2), 0.15);
}

TEST(PoseGraph, TellsAnAccelerometersBiasFromATiltOnceTheBodyHasTurned) {
  const Vec2 bias(0.006, -0.004);
  PoseGraph graph{.nodes = {Pose::Identity()}, .biases = {Vec2::Zero()}};
  // A level way of 500 m, in a map that leans by 0.3°.
  const Quat lean = exp_rotation({0, radians(0.3), 0});
  for (std::size_t i = 1; i <= 50; ++i) {
    const Pose step = make_pose(lean * Vec3(10, 0, 0), Quat::Identity());
    graph.nodes.push_back(graph.nodes.back() * step);
    graph.edges.push_back({i - 1, i, step, inverse_of(pose_covariance(i == 1 ? 0.1 : 1e-4, 0.01))});
    GravityTie tie{.node = i, .sigma = 1e-4};
    tie.bias_slope.topRows<2>() = Eigen::Rotation2Dd(i > 25 ? 2 : 0).toRotationMatrix();
    tie.up = lean * Vec3::UnitZ() + tie.bias_slope * bias;
    graph.gravity.push_back(tie);
  }
  ASSERT_GT(std::abs(graph.nodes.back().translation().z()), 2.5);
  refine_pose_graph(graph, std::vector<bool>(graph.edges.size(), true));
  EXPECT_LT(std::abs(graph.nodes.back().translation().z()), 0.1);
  EXPECT_LT((graph.biases.front() - bias).norm(), 1e-4);
}

TEST(PoseGraph, RejectsWildClosuresWhateverTheScaleOfTheInformation) {
  for (const double scale : {1e-2, 1.0, 1e3}) {
    Laps laps(90);
    for (std::size_t i = 30; i < 90; ++i) laps.measure(i - 30, i);
    const std::size_t sound = laps.graph.edges.size();
    for (std::size_t i = 0; i < 20; ++i) {
      const std::size_t from = laps.random.index(90);
      laps.measure(from, (from + 5 + laps.random.index(20)) % 90).T_from_to = Pose::Identity();
    }
    for (PoseEdge& edge : laps.graph.edges) edge.information *= scale;
    const std::vector<bool> kept = solve_pose_graph(laps.graph);
    for (std::size_t i = 0; i < kept.size(); ++i) EXPECT_EQ(kept[i], i < sound) << scale << ", edge " << i;
    EXPECT_LT(laps.error_m(60), 0.15) << scale;
  }
}

TEST(RelativeCovariance, IsThatOfManyNoisyChains) {
  constexpr int kTrials = 400;
  constexpr std::size_t kLast = 12;
  const Laps one(kLast + 1);
  const PoseMatrix information = inverse_of(covariances_to(kLast, one.graph, one.all()).front().value());
  double mean_misfit = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const Laps laps(kLast + 1, trial);
    const PoseCorrection error = correction_between(laps.truth[kLast], laps.graph.nodes[kLast]);
    mean_misfit += error.dot(information * error) / kTrials;
  }
  EXPECT_NEAR(mean_misfit, 6, 0.6);
}

TEST(RelativeCovariance, GoesByAKeptClosureAndNowhereWithoutEdges) {
  Laps laps(31);
  laps.measure(0, 30);
  laps.graph.nodes.push_back(Pose::Identity());
  std::vector<bool> kept = laps.all();
  EXPECT_NEAR(position_sigma_m(covariances_to(30, laps.graph, kept).front().value()), kStepShiftSigmaM, 1e-3);
  EXPECT_FALSE(covariances_to(30, laps.graph, kept).back());
  kept.back() = false;
  EXPECT_GT(position_sigma_m(covariances_to(30, laps.graph, kept).front().value()), 0.5);
}

}  // namespace
}  // namespace myotis
