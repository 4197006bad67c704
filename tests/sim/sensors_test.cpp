#include <gtest/gtest.h>

#include "myotis/sim/sensors/depth_imager.h"
#include "myotis/sim/sensors/modelled_detector.h"
#include "myotis/sim/sensors/sensor_faults.h"
#include "myotis/sim/sensors/sweeping_lidar.h"
#include "tests/sim/test_worlds.h"

namespace myotis {
namespace {

class Sensors : public testing::Test {
 protected:
  using Kind = ScenarioHazard::Kind;

  void set_hazard(Kind kind, const Box& extent, double share = 0) {
    hazards_ = Hazards({{.kind = kind, .extent = extent, .share = share}});
    hazards_.trigger(Vec3::Zero(), scene_.world);
  }

  LidarScan scan(double noise_m = 0) const {
    const std::vector<TimedPose> still{pose_, {time_at(0.1), pose_.T_world_body}};
    return SweepingLidar(Lidar(), noise_m, Random(1)).sweep(surroundings_, still);
  }

  /// The share of all rays that return from within `box`.
  double share_from(const Box& box) const {
    const auto inside = [&](const LidarPoint& point) {
      return box.contains(pose_.T_world_body * point.position.cast<double>());
    };
    return static_cast<double>(std::ranges::count_if(scan().points, inside)) / (512 * 32);
  }

  /// Of the backpack, by the left camera, in 2,000 frames.
  std::vector<Detection> detections(const DetectorModel& model = {.false_box_share = 0}) const {
    ModelledDetector detector(model, Random(1));
    std::vector<Detection> all;
    for (int i = 0; i < 2000; ++i) {
      std::ranges::copy(detector.detect(0, Rig::x500().colour_cameras[0], surroundings_, pose_).detections,
                        std::back_inserter(all));
    }
    return all;
  }

  const Box air_{Vec3(-9.99, -5.99, 0.01), Vec3(9.99, 5.99, 3.99)};
  Scene scene_ = build_scene({.mesh = mesh_of_box(test_room())});
  Hazards hazards_{{}};
  std::vector<PlacedArtifact> backpack_{
      {ArtifactClass::kBackpack, level_pose({4, 3, 0}, 0), {Vec3::Zero(), Vec3(0.32, 0.28, 0.47)}}};
  Surroundings surroundings_{scene_.world, backpack_, hazards_};
  TimedPose pose_{Time(), level_pose({0, 0, 2}, 0)};
};

TEST_F(Sensors, LidarFiresEachColumnFromThePoseOfItsTime) {
  const auto pose_at = [](double t) { return make_pose({4 * t, t, 2}, exp_rotation(t * Vec3(0.5, -1, 2))); };
  std::vector<TimedPose> track;
  for (int i = 0; i <= 20; ++i) track.push_back({time_at(i * 0.005), pose_at(i * 0.005)});
  const Lidar lidar{.T_body_lidar = level_pose({0.1, 0, 0.1}, 1), .columns = 101, .rings = 7};
  const LidarScan scan = SweepingLidar(lidar, 0, Random(1)).sweep(surroundings_, track);
  ASSERT_EQ(scan.points.size(), 101 * 7);
  for (int i = 0; i < 101 * 7; ++i) {
    const int column = i / 7;
    const Vec3 ray =
        exp_rotation({0, 0, 2 * kPi * column / 101}) * exp_rotation({0, radians(45 - i % 7 * 15), 0}) * Vec3::UnitX();
    const Pose T_world_lidar = pose_at(scan.points[i].offset_s) * lidar.T_body_lidar;
    const double range_m = scene_.world.cast(T_world_lidar.translation(), T_world_lidar.linear() * ray, 50).value();
    EXPECT_NEAR(scan.points[i].offset_s, 0.1 * column / 101, 1e-7);
    EXPECT_LT((scan.points[i].position.cast<double>() - range_m * ray).norm(), 1e-3) << i;
  }
}

TEST_F(Sensors, LidarHasTheStatedNoiseAndNearSurfacesAreBright) {
  const LidarScan exact = scan();
  const LidarScan noisy = scan(0.03);
  ASSERT_EQ(exact.points.size(), noisy.points.size());
  std::vector<double> errors;
  for (std::size_t i = 0; i < exact.points.size(); ++i) {
    errors.push_back(noisy.points[i].position.norm() - exact.points[i].position.norm());
    EXPECT_TRUE(exact.points[i].position.norm() > 5 || noisy.points[i].intensity > 40);
  }
  EXPECT_NEAR(Spread(errors).mean, 0, 0.001);
  EXPECT_NEAR(Spread(errors).sigma, 0.03, 0.001);
}

TEST_F(Sensors, DepthIsAlongTheAxisAndEndsAtItsRange) {
  const auto capture = [&](double max_range_m) {
    return DepthImager(1, Rig::x500().depth_cameras[1].camera, {.max_range_m = max_range_m}, Random(1))
        .capture(surroundings_, pose_)
        .depth_m;
  };
  const std::vector<float> image = capture(8);
  const Spread depth({image.begin(), image.end()});
  EXPECT_NEAR(depth.mean, 2, 0.002);
  EXPECT_NEAR(depth.sigma, 0.02, 0.001);
  EXPECT_EQ(capture(2.5).at(0), 0);
  EXPECT_GT(capture(2.5).at(30 * 80 + 40), 1.9);
}

TEST_F(Sensors, MoversLookLikeSolids) {
  const Box body(Vec3(2, -1, 1), Vec3(2.5, 0, 1.3));
  surroundings_.movers.push_back({Time(), body});
  const LidarScan of_mover = scan();
  surroundings_.movers.clear();
  EXPECT_EQ(share_from(air_), 0);
  scene_.world.add(mesh_of_box(body));
  const LidarScan of_solid = scan();
  EXPECT_GT(share_from(air_), 0);
  ASSERT_EQ(of_mover.points.size(), of_solid.points.size());
  int unlike = 0;
  for (std::size_t i = 0; i < of_solid.points.size(); ++i)
    unlike += !of_mover.points[i].position.isApprox(of_solid.points[i].position, 1e-4F);
  EXPECT_LE(unlike, 8) << "but for rays that graze a face";
}

TEST_F(Sensors, DustIsNearAndFaint) {
  set_hazard(Kind::kDust, air_, 0.3);
  EXPECT_NEAR(share_from(air_), 0.3, 0.015);
  const auto is_dust = [](const LidarPoint& point) { return point.position.norm() <= 3 && point.intensity <= 25; };
  EXPECT_NEAR(std::ranges::count_if(scan().points, is_dust), 0.3 * 512 * 32, 250);
  set_hazard(Kind::kDust, air_.translated(Vec3(10.5, 0, 0)), 0.3);
  EXPECT_EQ(share_from(air_), 0);
}

TEST_F(Sensors, FogReturnsFromWithinItself) {
  const Box half(Vec3(0.001, -5.9, 0.1), Vec3(9.9, 5.9, 3.9));
  set_hazard(Kind::kFog, half);
  EXPECT_NEAR(share_from(air_), 0.65 / 2, 0.035);
  EXPECT_EQ(share_from(air_.translated(Vec3(-10, 0, 0)).intersection(air_)), 0);
}

TEST_F(Sensors, InterferenceReturnsFromAnywhere) {
  set_hazard(Kind::kInterference, air_, 0.1);
  const auto far = [](const LidarPoint& point) { return point.position.norm() > 25; };
  EXPECT_NEAR(std::ranges::count_if(scan().points, far), 0.05 * 512 * 32, 100);
}

TEST_F(Sensors, DarkSurfacesReturnNothing) {
  const Box wall(Vec3(9.9, -7, -1), Vec3(10.1, 7, 5));
  const double wall_share = share_from(wall);
  EXPECT_GT(wall_share, 0.02);
  set_hazard(Kind::kDark, wall);
  EXPECT_EQ(share_from(wall), 0);
  EXPECT_NEAR(scan().points.size(), (1 - wall_share) * 512 * 32, 2);
}

TEST_F(Sensors, DetectorHasTheStatedRatesAndOverlappingScores) {
  scene_.world.add(mesh_of_box(backpack_[0].extent.translated(Vec3(4, 3, 0))));
  const std::vector<Detection> found = detections();
  EXPECT_NEAR(found.size(), 1400, 70);
  EXPECT_NEAR(std::ranges::count(found, ArtifactClass::kBackpack, &Detection::kind), 0.9 * found.size(), 40);
  std::vector<double> tops;
  std::vector<double> heights;
  std::vector<double> scores;
  for (const Detection& detection : found) {
    tops.push_back(detection.box_px.min().y());
    heights.push_back(detection.box_px.sizes().y());
    scores.push_back(detection.score);
  }
  EXPECT_NEAR(Spread(tops).sigma / Spread(heights).mean, 0.1, 0.01);
  const std::vector<Detection> phantoms = detections({.detection_share = 0});
  EXPECT_NEAR(phantoms.size(), 20, 12);
  EXPECT_GT(std::ranges::max(phantoms, {}, &Detection::score).score, Spread(scores).mean);
}

TEST_F(Sensors, DetectorMissesWhatIsSmallHazyHiddenOrOutOfView) {
  EXPECT_TRUE(detections({.min_length_px = 30, .false_box_share = 0}).empty());
  set_hazard(Kind::kFog, air_);
  EXPECT_LT(detections().size(), 400);
  pose_.T_world_body = level_pose({0, 0, 2}, 1.5);
  EXPECT_TRUE(detections().empty());
  pose_.T_world_body = level_pose({0, 0, 2}, 0);
  scene_.world.add(mesh_of_box({Vec3(2, 0, 0), Vec3(2.1, 3, 4)}));
  EXPECT_TRUE(detections().empty());
}

TEST(SensorFaults, HitOneSensorForTheirSpan) {
  const SensorFaults faults({{SensorFault::Sensor::kImu, SensorFault::Kind::kNan, 2, 3},
                             {SensorFault::Sensor::kLidar, SensorFault::Kind::kSilent, 5}});
  for (const double time_s : {1.0, 2.5, 3.0, 9.0}) {
    ImuSample sample{.time = time_at(time_s)};
    LidarScan scan{.end = time_at(time_s)};
    EXPECT_TRUE(faults.pass(sample));
    EXPECT_EQ(sample.acceleration.hasNaN(), time_s == 2.5);
    EXPECT_EQ(faults.pass(scan), time_s < 5);
  }
}

}  // namespace
}  // namespace myotis
