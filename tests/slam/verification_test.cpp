#include "myotis/slam/verification.h"

#include <gtest/gtest.h>

#include "myotis/slam/slam_messages.h"
#include "tests/slam/mock_mine.h"

namespace myotis {
namespace {

/// Two passes, in opposite directions. The second is in a frame of its own, and has crossed the radio.
struct TwoPasses {
  TwoPasses(const MockMine& first, const MockMine& second, const Pose& T_first_second)
      : truth(T_first_second), finder{{}, first.surfels({10, 0, 1.5}, {25, 0, 1.5}, Pose::Identity(), 1)} {
    const Surfels seen = second.surfels({29, 0.4, 1.2}, {14, 0.4, 1.2}, truth.inverse(), 2);
    found.surfels = from_wire<SubmapGeometry>(to_wire(SubmapGeometry::sample_of({}, seen))).value().surfels;
    finder.summary.centre = {17, 0, 1.5};
  }

  std::optional<Candidate> verify(const ExpectedPose& expected) const {
    return verify_closure({{}, finder.summary, finder.surfels}, {{}, found.summary, found.surfels}, expected);
  }
  ExpectedPose off_by(const Vec3& shift, double sigma_m) const {
    return {Eigen::Translation3d(shift) * truth, pose_covariance(1e-3, sigma_m)};
  }
  /// Where the passes overlap.
  double error_m(const Candidate& candidate) const {
    const Vec3 middle(20, 0, 1.5);
    return (candidate.closure.T_finder_found * truth.inverse() * middle - middle).norm();
  }

  Pose truth;
  Submap finder;
  Submap found;
};

MockMine straight_mine(std::uint64_t seed) {
  MockMine mine;
  mine.dig({-100, 0}, {140, 0}, seed);
  return mine;
}

TEST(Verification, AsksForMoreSupportTheLessSureTheGraphIs) {
  const TwoPasses passes(ring_mine(), ring_mine(), level_pose({20, 0, 1}, 3));
  const auto support_for = [&](const ExpectedPose& expected) {
    const Candidate candidate = passes.verify(expected).value();
    EXPECT_LT(passes.error_m(candidate), 0.03);
    return candidate.support_needed;
  };
  EXPECT_EQ(support_for(passes.off_by({0.1, -0.1, 0.1}, 0.1)), 1U);
  EXPECT_EQ(support_for(passes.off_by({0.6, -0.4, 0.3}, 0.5)), 2U);
  EXPECT_EQ(support_for(passes.off_by({9, -6, 2}, 8)), 3U);
  EXPECT_EQ(support_for(passes.off_by({0.25, 0.2, 0}, 0.01)), 3U) << "the graph was sure of something else";
}

TEST(Verification, FindsAnyHeadingWithNoGuess) {
  for (const double heading_deg : {0, 47, 133, 180, 262}) {
    const TwoPasses passes(
        ring_mine(), ring_mine(),
        make_pose({25, -3, 4}, exp_rotation({0, 0, radians(heading_deg)}) * exp_rotation({0.1, 0, 0})));
    EXPECT_LT(passes.error_m(passes.verify({}).value()), 0.03) << heading_deg;
  }
}

TEST(Verification, KnowsThatASmoothCorridorSaysNothingAlongItself) {
  const TwoPasses passes(straight_mine(0), straight_mine(0), level_pose({20, 0, 1}, 3));
  EXPECT_FALSE(passes.verify({}));
  EXPECT_FALSE(passes.verify(passes.off_by({0.4, 0.2, 0}, 0.4)));

  const Closure closure = passes.verify(passes.off_by({0.1, 0.15, 0}, 0.1)).value().closure;
  const Vec3 error = closure.T_finder_found.translation() - passes.truth.translation();
  EXPECT_NEAR(error.x(), 0.1, 0.02);
  EXPECT_NEAR(error.y(), 0, 0.02);
  EXPECT_GT(std::abs(closure.doubt.slide_m.x()), 10);
}

TEST(Verification, RefusesAnotherPassageOfTheSameSection) {
  for (const std::uint64_t seed : {2, 3, 4, 5}) {
    const TwoPasses passes(straight_mine(1), straight_mine(seed), level_pose({20, 0, 1}, 0));
    EXPECT_FALSE(passes.verify({})) << seed;
    // Some niches may fit by chance, but not just where the graph expects them.
    const std::optional<Candidate> candidate = passes.verify(passes.off_by(Vec3::Zero(), 0.1));
    EXPECT_TRUE(!candidate || candidate->support_needed == 3) << seed;
  }
}

TEST(PlaceDescriptor, IsTheSameInEitherDirectionOfTravel) {
  const MockMine mine = ring_mine();
  const PlaceDescriptor there = describe_place(mine.surfels({10, 0, 1.5}, {25, 0, 1.5}, Pose::Identity(), 1));
  const PlaceDescriptor back = describe_place(mine.surfels({26, 0, 1}, {11, 0, 1}, level_pose({7, 3, 1}, 3), 2));
  const PlaceDescriptor corner = describe_place(mine.surfels({50, 1, 1.5}, {50, 4, 1.5}, Pose::Identity(), 3));
  EXPECT_LT(2 * place_difference(there, back), place_difference(there, corner));
}

}  // namespace
}  // namespace myotis
