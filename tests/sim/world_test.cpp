#include "myotis/core/random.h"
#include "myotis/scenario/world_file.h"
#include "myotis/sim/world/footing.h"
#include "myotis/sim/world/hazards.h"
#include "myotis/sim/world/scene.h"
#include "myotis/sim/world/spread_directions.h"
#include "tests/io/scratch_folder.h"
#include "tests/sim/test_worlds.h"

namespace myotis {
namespace {

TEST(World, ClearanceIsTheDistanceToTheNearestBox) {
  Random random(1);
  std::vector<Box> boxes;
  for (int i = 0; i < 40; ++i) {
    const Vec3 corner = random.normal3(6);
    boxes.emplace_back(corner, corner + random.normal3().cwiseAbs());
  }
  World world = world_of_boxes({boxes.begin() + 1, boxes.end()});
  world.add(mesh_of_box(boxes[0]));
  for (int i = 0; i < 1000; ++i) {
    const Vec3 point = random.normal3(6);
    double nearest_m = 3;
    for (const Box& box : boxes) nearest_m = std::min(nearest_m, box.exteriorDistance(point));
    if (nearest_m == 0) continue;
    EXPECT_NEAR(world.clearance(point, 3), nearest_m, 1e-5);
  }
}

TEST(World, AScanBecomesOpaqueButNoThicker) {
  Random random(1);
  std::vector<Vec3f> points;
  for (const Vec3& direction : spread_directions(9300)) {  // 0.11 m apart
    points.emplace_back((3 * (direction + random.normal3(0.005)).normalized()).cast<float>());
  }
  World world;
  world.add(mesh_of_points(points));
  int leaks = 0;
  for (int i = 0; i < 5000; ++i) leaks += !world.cast(Vec3::Zero(), random.direction(), 3.02);
  EXPECT_LE(leaks, 2);
  EXPECT_GT(world.clearance(Vec3::Zero(), 5), 2.98);
}

TEST(World, APublicSurveyScanHasAFloorToStandOn) {
  const std::filesystem::path file = public_data("worlds/scans/satsop_alpha.pcd");
  if (!exists(file)) GTEST_SKIP() << file << " is missing";
  const Scenario scenario{.mesh = read_cloud_file(file, 1), .scanned = true, .uavs = {{.start = {-5, 10.5, -6.25}}}};
  EXPECT_NEAR(build_scene(scenario).starts.at(0).translation().z(), -8.45 + 0.16, 0.02);
}

TEST(Scene, SetsUavsAndArtifactsOnTheFloor) {
  Scenario scenario{.uavs = {{.start = {0, 0, 2}, .heading_deg = 30}},
                    .artifacts = {{ArtifactClass::kBackpack, {0, 3, 0.3}}, {ArtifactClass::kVent, {0, -3, 2}}}};
  append_placed(scenario.mesh, mesh_of_box(test_room()), make_pose(Vec3::Zero(), exp_rotation({0, radians(10), 0})));
  const Scene scene = build_scene(scenario);
  const Pose& start = scene.starts.at(0);
  EXPECT_LT((start.translation() - Vec3(0, 0, 0.16)).norm(), 1e-3);
  EXPECT_NEAR(degrees(heading_of(start.linear())), 30, 1e-6);
  EXPECT_NEAR(degrees(std::acos(start(2, 2))), 10, 0.01);
  EXPECT_NEAR(surface_under(scene.world, {0, 3, 3}, 5).value(), 0.47, 1e-3);
  EXPECT_NEAR(surface_under(scene.world, {0, -3, 3}, 5).value(), 2.15, 1e-3) << "no floor near, so it stays";
}

TEST(Scene, RefusesStartsWhereNoUavCanStand) {
  const auto complaint = [](const Vec3& start) {
    const Scenario scenario{
        .mesh = mesh_of_box(test_room()),
        .boxes = {Box(Vec3(4, 4, 0), Vec3(6, 6, 4))},
        .uavs = {{.name = "first", .start = {0, 0, 0}}, {.start = start, .start_where = "s.yaml:7"}}};
    return complaint_of([&] { build_scene(scenario); });
  };
  EXPECT_EQ(complaint({2, 0, 1}), "no complaint");
  EXPECT_THAT(complaint({5, 5, 1}), testing::StartsWith("s.yaml:7: [5, 5, 1] is inside rock"));
  EXPECT_THAT(complaint({0, 3, 6}), testing::HasSubstr("above the roof"));
  EXPECT_THAT(complaint({0, 9, 1}), testing::HasSubstr("no floor"));
  EXPECT_THAT(complaint({0, 5.7, 1}), testing::HasSubstr("keep it 0.38 m from"));
  EXPECT_THAT(complaint({0.7, 0, 1}), testing::HasSubstr("touches first"));
}

TEST(Hazards, RocksFallWhenTriggered) {
  World world = world_of_boxes({test_room()});
  Hazards hazards({{.kind = ScenarioHazard::Kind::kRockfall,
                    .extent = {Vec3(2, -6, 0), Vec3(5, 6, 4)},
                    .trigger = Box(Vec3(-9, -1, 0), Vec3(-8, 1, 4))}});
  hazards.trigger({0, 0, 1}, world);
  EXPECT_TRUE(world.in_sight({0, 0, 1}, {8, 0, 1}));
  hazards.trigger({-8.5, 0, 1}, world);
  EXPECT_FALSE(world.in_sight({0, 0, 1}, {8, 0, 1}));
  EXPECT_EQ(hazards.strikes({3.5, 0, 2}, 0.38, Time()), "a rockfall");
}

TEST(Hazards, ARobotShuttlesAlongItsPath) {
  const ScenarioHazard robot{.kind = ScenarioHazard::Kind::kRobot,
                             .extent = {Vec3::Constant(-0.5), Vec3::Constant(0.5)},
                             .path = {{0, 0, 1}, {4, 0, 1}, {4, 2, 1}},
                             .speed_mps = 2};
  EXPECT_TRUE(robot_box_at(robot, time_at(2.5)).center().isApprox(Vec3(4, 1, 1)));
  EXPECT_TRUE(robot_box_at(robot, time_at(5)).center().isApprox(Vec3(2, 0, 1)));
  EXPECT_TRUE(robot_box_at(robot, time_at(6.5)).center().isApprox(Vec3(1, 0, 1)));
  World world;
  Hazards hazards({robot});
  hazards.trigger(Vec3::Zero(), world);
  EXPECT_FALSE(hazards.strikes({2, 0.8, 1}, 0.38, time_at(0)));
  EXPECT_TRUE(hazards.strikes({2, 0.8, 1}, 0.38, time_at(1)));
}

}  // namespace
}  // namespace myotis
