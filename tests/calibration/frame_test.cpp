#include "myotis/calibration/scan_alignment.h"
#include "myotis/calibration/survey.h"
#include "tests/calibration/calibration_scenes.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::HasSubstr;

std::vector<SurveyedPoint> surveyed(const std::vector<Vec3>& known, const Pose& T_station_body, Random& random) {
  std::vector<SurveyedPoint> points;
  points.reserve(known.size());
  for (const Vec3& point : known) {
    points.push_back(
        {fmt::format("uav.csv:{}", points.size() + 2), point, T_station_body * point + random.normal3(3e-4)});
  }
  return points;
}

TEST(Survey, FindsAnyPoseFromFourPointsInAPlane) {
  Random random(1);
  for (int i = 0; i < 100; ++i) {
    const Vec3 position = random.normal3(1e6);
    const Pose truth = make_pose(position, exp_rotation(random.normal3(2)));
    const auto points = surveyed({{0.2, 0.2, 0}, {-0.2, 0.2, 0}, {-0.2, -0.2, 0}, {0.2, -0.2, 0}}, truth, random);
    const SurveyFit fit = fit_survey(points, "uav.csv", 0.02);
    EXPECT_LT((fit.T_station_object.translation() - position).norm(), 0.001);
    EXPECT_LT(degrees(angle_between(fit.T_station_object, truth)), 3 * fit.rotation_sigma_deg);
    EXPECT_LT(fit.residual_m, 0.001);
  }
}

TEST(Survey, RefusesWhatCannotDetermineAPose) {
  Random random(1);
  const Pose truth = level_pose({5, 2, 0}, 1);
  const auto complaint = [](const auto& points) { return complaint_of([&] { fit_survey(points, "uav.csv", 0.02); }); };
  EXPECT_THAT(complaint(surveyed({{0, 0, 0}, {1, 0, 0}}, truth, random)), HasSubstr("too few points"));
  EXPECT_THAT(complaint(surveyed({{0, 0, 0}, {1, 1, 0}, {2, 2, 0.01}, {3, 3, 0}}, truth, random)),
              HasSubstr("collinear"));

  auto points = surveyed({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}}, truth, random);
  auto mirrored = points;
  for (SurveyedPoint& point : mirrored) std::swap(point.measured.x(), point.measured.y());
  EXPECT_THAT(complaint(mirrored), HasSubstr("mirror image"));
  points[0].measured.x() += 0.1;
  EXPECT_THAT(complaint(points), HasSubstr("uav.csv:2: the points do not fit"));
}

class ScanPairs : public testing::Test {
 protected:
  ScanAlignment align(const BlockScene& scene, const BlockScene& reference_scene, const std::optional<Pose>& guess) {
    const std::vector<Vec3f> scan = scan_of(scene, T_world_b_, random_);
    return align_scans(scan, scan_of(reference_scene, T_world_a_, random_), guess);
  }
  void expect_truth(const ScanAlignment& fit) const {
    const Pose T_world_b = T_world_a_ * fit.T_reference_scan;
    EXPECT_LT((T_world_b.translation() - T_world_b_.translation()).norm(), 0.02);
    EXPECT_LT(degrees(angle_between(T_world_b, T_world_b_)), 0.15);
  }

  Random random_{1};
  Pose T_world_a_ = level_pose({0, -0.5, -1.2}, 0.3);
  Pose T_world_b_ = make_pose({2.5, 1, -1.1}, exp_rotation({0.04, -0.03, 2.4}));
};

TEST_F(ScanPairs, ASecondRobotIsPlacedWithoutAGuess) { expect_truth(align(furnished_hall(), furnished_hall(), {})); }

TEST_F(ScanPairs, ASymmetricRoomNeedsAGuess) {
  const BlockScene bare{furnished_hall()[0]};
  EXPECT_THAT(complaint_of([&] { align(bare, bare, {}); }), HasSubstr("symmetric"));
  expect_truth(align(bare, bare, level_pose({2, 1, 0}, 1.9)));
}

TEST_F(ScanPairs, ABareCorridorIsRefused) {
  const BlockScene corridor{block_at({0, 0, 0}, {500, 4, 3})};
  EXPECT_THAT(complaint_of([&] { align(corridor, corridor, T_world_a_.inverse() * T_world_b_); }),
              HasSubstr("featureless: nothing fixes the position along"));
}

TEST_F(ScanPairs, AnotherRoomOfTheSameHeightIsRefused) {
  const BlockScene other{block_at({2, 0, 0.5}, {7, 6, 4}), block_at({5, 2, 0}, {1, 2, 3})};
  EXPECT_THAT(complaint_of([&] { align(other, furnished_hall(), {}); }), HasSubstr("overlap"));
  EXPECT_THAT(complaint_of([&] { align({}, furnished_hall(), {}); }), HasSubstr("only 0 points"));
}

}  // namespace
}  // namespace myotis
