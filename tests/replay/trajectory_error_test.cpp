#include "myotis/replay/trajectory_error.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

TEST(TrajectoryError, IgnoresARigidMotionButNotAScale) {
  const Pose T_truth_estimate = make_pose({5, -3, 2}, exp_rotation({2, -1, 0.5}));
  for (const double width : {0.0, 1.0}) {
    for (const double scale : {1.0, 1.1}) {
      std::vector<TimedPose> scans;
      std::vector<TimedPose> truth;
      for (int i = 0; i < 40; ++i) {
        const Vec3 position(std::cos(kPi * i / 20), width * std::sin(kPi * i / 20), 0);
        scans.push_back({time_at(i), level_pose(scale * position, 0)});
        truth.push_back({time_at(i), T_truth_estimate * level_pose(position, 0)});
      }
      EXPECT_NEAR(trajectory_error(scans, truth).value().rms_m, (scale - 1) * std::sqrt((1 + width) / 2), 1e-6);
      for (TimedPose& pose : truth) pose.time += std::chrono::hours(1);
      EXPECT_FALSE(trajectory_error(scans, truth));
    }
  }
}

}  // namespace
}  // namespace myotis
