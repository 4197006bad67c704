#include "myotis/calibration/board_in_cloud.h"
#include "myotis/calibration/intrinsics.h"
#include "myotis/calibration/lidar_camera.h"
#include "tests/calibration/calibration_scenes.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::HasSubstr;

class Boards : public testing::Test {
 protected:
  BoardPair pair_at(const Pose& T_camera_board) {
    return {rig_.corners(T_camera_board, random_),
            find_boards_in_cloud(rig_.cloud(T_camera_board, random_), rig_.size_m)};
  }
  std::vector<BoardPair> any_pairs(std::size_t count) {
    std::vector<BoardPair> pairs(count);
    for (BoardPair& pair : pairs) pair = pair_at(BoardRig::any_board_pose(random_));
    return pairs;
  }
  LidarCameraFit expect_true_mount(const std::vector<BoardPair>& pairs) const {
    LidarCameraFit fit = calibrate_lidar_camera(pairs, rig_.camera, rig_.board, rig_.size_m);
    EXPECT_LT(degrees(angle_between(fit.T_lidar_camera, rig_.T_lidar_camera())), 0.5);
    EXPECT_LT((fit.T_lidar_camera.translation() - rig_.T_lidar_camera().translation()).norm(), 0.03);
    return fit;
  }
  std::string mount_complaint(const std::vector<BoardPair>& pairs) const {
    return complaint_of([&] { calibrate_lidar_camera(pairs, rig_.camera, rig_.board, rig_.size_m); });
  }
  std::string lens_complaint(const std::vector<BoardPhoto>& photos) const {
    return complaint_of([&] { calibrate_intrinsics(photos, rig_.board); });
  }

  BoardRig rig_;
  Random random_{1};
};

TEST_F(Boards, CornersInAPhotographLieWhereTheCameraProjectsThem) {
  const Pose T_camera_board = BoardRig::any_board_pose(random_);
  const auto photo = find_board_in_photo(rig_.photograph(T_camera_board, random_), rig_.board);
  ASSERT_EQ(photo.value().corners_px.size(), 35U);
  for (const Vec3& corner : rig_.board.corners()) {
    const Vec2 truth = rig_.camera.project(T_camera_board * corner).value();
    EXPECT_TRUE(
        std::ranges::any_of(photo->corners_px, [&](const Vec2& found) { return (found - truth).norm() < 0.3; }));
  }
  EXPECT_FALSE(find_board_in_photo("", rig_.board));
  EXPECT_FALSE(find_board_in_photo("not an image", rig_.board));
}

TEST_F(Boards, TheLensIsFoundAndUselessPhotographsAreSkipped) {
  std::vector<BoardPhoto> photos(20);
  for (BoardPhoto& photo : photos) {
    Pose near = BoardRig::any_board_pose(random_);
    near.translation() = 1.6 * near.translation().normalized();
    photo = rig_.corners(near, random_);
  }
  photos[1] = photos[0];
  photos[2].corners_px.clear();
  photos[3].corners_px[10].x() += 9;
  const IntrinsicsFit fit = calibrate_intrinsics(photos, rig_.board);
  EXPECT_EQ(used_views(fit.views).size(), 17U);
  EXPECT_THAT(fit.views[3].why_skipped, HasSubstr("residual"));
  EXPECT_NEAR(fit.residual_px, 0.2, 0.03);
  EXPECT_NEAR(fit.camera.focal_px / rig_.camera.focal_px, 1, 0.01);
  EXPECT_NEAR(fit.camera.distortion->aspect(), 1.01, 0.002);
  EXPECT_NEAR(fit.camera.distortion->coefficients()[0], -0.2, 0.02);
}

TEST_F(Boards, TooFewOrParallelViewsGiveNoLens) {
  std::vector<BoardPhoto> photos(10, rig_.corners(BoardRig::any_board_pose(random_), random_));
  EXPECT_THAT(lens_complaint(photos), HasSubstr("too few views"));
  for (const double tilt : {0.0, 0.4}) {
    for (BoardPhoto& photo : photos) {
      photo =
          rig_.corners(make_pose(BoardRig::any_board_pose(random_).translation(), exp_rotation({tilt, 0, 0})), random_);
    }
    EXPECT_THAT(lens_complaint(photos), HasSubstr("too similar")) << tilt;
  }
}

TEST_F(Boards, OnlyRectanglesOfTheBoardsSizeAreFoundInACloud) {
  const std::vector<Vec3f> cloud = rig_.cloud(BoardRig::any_board_pose(random_), random_);
  EXPECT_EQ(find_boards_in_cloud(cloud, rig_.size_m).size(), 2U);
  EXPECT_TRUE(find_boards_in_cloud(cloud, 1.4 * rig_.size_m).empty());
  EXPECT_TRUE(find_boards_in_cloud(cloud, 0.7 * rig_.size_m).empty());
  EXPECT_TRUE(find_boards_in_cloud({}, rig_.size_m).empty());
}

TEST_F(Boards, TheMountIsFoundAndBadPairsAreSkipped) {
  std::vector<BoardPair> pairs = any_pairs(14);
  pairs[0].photo.corners_px.clear();
  pairs[1].T_lidar_boards.clear();
  pairs[2].T_lidar_boards = pairs[5].T_lidar_boards;
  for (Pose& moved_meanwhile : pairs[3].T_lidar_boards) moved_meanwhile.translation().z() += 0.06;
  std::ranges::reverse(pairs[4].photo.corners_px);
  EXPECT_THAT(used_views(expect_true_mount(pairs).views), testing::ElementsAre(4, 5, 6, 7, 8, 9, 10, 11, 12, 13));

  rig_.board.square_m = 0.08;
  EXPECT_THAT(mount_complaint(pairs), HasSubstr("agree on a pose"));
}

TEST_F(Boards, ASquareBoardServesToo) {
  rig_.size_m = {1, 1};
  expect_true_mount(any_pairs(10));
}

TEST_F(Boards, ABoardThatStaysInPlaceGivesNoMount) {
  std::vector<BoardPair> pairs(6, pair_at(BoardRig::any_board_pose(random_)));
  EXPECT_THAT(mount_complaint(pairs), HasSubstr("too few pairs"));
  double roll = 0;
  for (BoardPair& pair : pairs) pair = pair_at(level_pose({0, 0, 2}, roll += 0.2));
  EXPECT_THAT(mount_complaint(pairs), HasSubstr("too similar"));
}

}  // namespace
}  // namespace myotis
