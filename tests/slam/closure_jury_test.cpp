#include "myotis/slam/closure_jury.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

/// Two tracks along one straight line, of which the second has no known start.
class Jury : public testing::Test {
 protected:
  Jury() {
    for (const NodeId owner : {1, 2}) {
      for (std::uint32_t i = 0; i < 10; ++i) {
        SubmapSummary summary{.anchor = {15.0 * i, 0, 0}, .drift = {1e-3, 1e-3, 0.02}};
        if (owner == 1 && i == 0) summary.start = summary.drift;
        graph_.add({{owner}, i}, summary);
      }
    }
  }

  /// Says that the second track lies `shift_m` further along than the first, and faces the other way round.
  std::size_t accepted_on_hearing(std::uint32_t index, double shift_m) {
    const Pose T_first_second = level_pose({135 + shift_m, 0, 0}, kPi);
    const Pose T_finder_found =
        level_pose({-15.0 * index, 0, 0}, 0) * T_first_second.inverse() * level_pose({15.0 * (9 - index), 0, 0}, 0);
    const Closure closure{{{2}, index}, {{1}, 9 - index}, T_finder_found, Vec3::Zero(), {1e-3, 1e-3, 0.03}};
    return jury_.hear({closure, 3}, graph_).size();
  }

  TeamGraph graph_;
  ClosureJury jury_;
};

TEST_F(Jury, AcceptsThoseThatAgreeOnceThereAreEnough) {
  EXPECT_EQ(accepted_on_hearing(0, 0), 0U);
  EXPECT_EQ(accepted_on_hearing(1, 20), 0U);
  EXPECT_EQ(accepted_on_hearing(2, 0), 0U);
  EXPECT_EQ(accepted_on_hearing(3, 0), 3U);
}

TEST_F(Jury, WaitsWhileARepeatedTileHasNearlyAsMuchSupport) {
  for (std::uint32_t i = 0; i < 7; ++i) EXPECT_EQ(accepted_on_hearing(i, 20.0 * (i % 2)), 0U) << i;
  EXPECT_EQ(accepted_on_hearing(7, 0), 0U);
  EXPECT_EQ(accepted_on_hearing(8, 0), 6U);
}

}  // namespace
}  // namespace myotis
