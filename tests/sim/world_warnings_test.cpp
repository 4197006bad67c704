#include "myotis/sim/world/world_warnings.h"

#include <sstream>

#include "myotis/sim/generate/generate.h"
#include "tests/io/scratch_folder.h"
#include "tests/sim/test_worlds.h"

namespace myotis {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Scenario scenario_in(const std::vector<Box>& shells, const Vec3& start) {
  Scenario scenario{.title = "s.yaml", .base = start, .uavs = {{.start = start}}};
  for (const Box& shell : shells) append_placed(scenario.mesh, mesh_of_box(shell), Pose::Identity());
  return scenario;
}

std::vector<std::string> warnings_of(const Scenario& scenario) {
  return world_warnings(scenario, build_scene(scenario));
}

std::string refusal_of(const Scenario& scenario) {
  return complaint_of([&] { build_scene(scenario); });
}

TEST(WorldWarnings, NoticeAnotherUnit) {
  const auto room_times = [](double factor) {
    return scenario_in({{factor * test_room().min(), factor * test_room().max()}}, {0, 0, 1});
  };
  EXPECT_THAT(warnings_of(room_times(10)), IsEmpty());
  EXPECT_THAT(warnings_of(room_times(100)), ElementsAre(HasSubstr("s.yaml: the world's facing surfaces")));
  EXPECT_THAT(refusal_of(room_times(1000)), HasSubstr("set world.scale: 0.001"));
}

TEST(WorldWarnings, NoticeYUp) {
  const Box on_its_side(Vec3(-10, 0, -6), Vec3(10, 4, 6));
  EXPECT_THAT(warnings_of(scenario_in({on_its_side}, {0, 2, 1})), ElementsAre(HasSubstr("set world.up: y")));
  EXPECT_THAT(refusal_of(scenario_in({on_its_side}, {0, -3, 1})), HasSubstr("set world.up: y"));
  EXPECT_THAT(warnings_of(scenario_in({{Vec3(-2, -2, 0), Vec3(2, 2, 60)}}, {0, 0, 1})), IsEmpty()) << "a shaft";
}

TEST(WorldWarnings, NoticeOpenSkyUnlessThereIsARoofOrBounds) {
  Scenario scenario = scenario_in({test_room()}, {0, 0, 1});
  std::erase_if(scenario.mesh.triangles, [](const auto& corners) { return std::ranges::min(corners) >= 4; });
  EXPECT_THAT(warnings_of(scenario), ElementsAre(HasSubstr("open to the sky")));
  scenario.boxes = {{Vec3(-3, -3, 1.5), Vec3(3, 3, 2)}};
  EXPECT_THAT(warnings_of(scenario), ElementsAre(HasSubstr("open to the sky"))) << "only the start has a roof";
  scenario.boxes = {{Vec3(-10, -6, 4), Vec3(10, 6, 5)}};
  EXPECT_THAT(warnings_of(scenario), IsEmpty());
  scenario.boxes.clear();
  scenario.uav_config.bounds = test_room();
  EXPECT_THAT(warnings_of(scenario), IsEmpty());
}

TEST(WorldWarnings, AreNoneForGeneratedWorlds) {
  for (const WorldKind kind : {WorldKind::kTunnel, WorldKind::kUrban, WorldKind::kCave}) {
    const GeneratedWorld world = generate_world(kind, 1, kMinGeneratedLengthM);
    EXPECT_THAT(warnings_of({.mesh = world.mesh, .base = world.base, .uavs = {{.start = world.starts[0]}}}), IsEmpty());
  }
}

TEST(WorldWarnings, NoticeABaseThatNoStartHears) {
  Scenario scenario = scenario_in({test_room()}, {-8, 0, 1});
  scenario.base = {0, 8, 1};
  EXPECT_THAT(warnings_of(scenario), ElementsAre(HasSubstr("no start can hear the base at [0, 8, 1]")));
  scenario.base = {8, 0, 1};
  EXPECT_THAT(warnings_of(scenario), IsEmpty());
  scenario.radio.max_loss_db = 66;
  EXPECT_THAT(warnings_of(scenario), ElementsAre(HasSubstr("no start can hear")));
  scenario.relays = {{.position = {0, 0, 1}}};
  EXPECT_THAT(warnings_of(scenario), IsEmpty());
}

TEST(WorldWarnings, NoticeArtifactsOutsideTheWorld) {
  Scenario scenario = scenario_in({test_room()}, {0, 0, 1});
  scenario.boxes = {{Vec3(-8, -2, 0), Vec3(-4, 2, 3)}};
  for (const Vec3& place : {Vec3(5, 0, 0), Vec3(5, 3, 2), Vec3(5, 9, 0), Vec3(5, 0, 7), Vec3(-6, 0, 1)}) {
    scenario.artifacts.push_back({ArtifactClass::kDrill, place});
  }
  EXPECT_THAT(warnings_of(scenario), ElementsAre(HasSubstr("artifacts.2, the drill at [5, 9, 0], has no floor"),
                                                 HasSubstr("above the roof"), HasSubstr("inside one of world.boxes")));
}

TEST(Scene, SuggestsAStartNearbyThatIsThenAccepted) {
  const Box pillar(Vec3(2, -2, 0), Vec3(6, 2, 4));
  for (const Vec3& refused : {Vec3(4, 0, 1), Vec3(0, 5.9, 1), Vec3(0, 7, 1), Vec3(0, 0, 5), Vec3(0, 0, -1)}) {
    const std::string refusal = refusal_of(scenario_in({test_room(), pillar}, refused));
    ASSERT_THAT(refusal, HasSubstr("can start at ["));
    Vec3 place;
    char comma = 0;
    std::istringstream(refusal.substr(refusal.rfind('[') + 1)) >> place.x() >> comma >> place.y() >> comma >> place.z();
    EXPECT_LT((place - refused).norm(), 4) << refusal;
    EXPECT_EQ(refusal_of(scenario_in({test_room(), pillar}, place)), "no complaint");
  }
}

TEST(Scene, RefusesAStartSealedInAPillarButNotOneInASmallRoom) {
  const Box pillar(Vec3(2, -2, 0), Vec3(6, 2, 4));
  EXPECT_THAT(refusal_of(scenario_in({test_room(), pillar}, {4, 0, 1})), HasSubstr("is sealed inside rock"));
  EXPECT_EQ(refusal_of(scenario_in({test_room(), pillar}, {0, 0, 1})), "no complaint");
  EXPECT_EQ(refusal_of(scenario_in({pillar, {Vec3(90, 90, 0), Vec3(95, 95, 4)}}, {4, 0, 1})), "no complaint");
  EXPECT_EQ(refusal_of(scenario_in({pillar, {Vec3(1, -3, -1), Vec3(7, 3, 5)}}, {4, 0, 1})), "no complaint")
      << "thick walls";
}

}  // namespace
}  // namespace myotis
