#include "myotis/scenario/scenario_file.h"

#include "myotis/scenario/solid_mesh.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

const std::string kSmallestScenario = "world: {mesh: floor.obj}\nuavs:\n- start: [1, 2, 3]\n";

const std::string kFullScenario = R"(format: 1
world:
  mesh: floor.obj
  scale: 2
  up: y
  boxes: [&box {min: [0, 0, 0], max: [1, 1, 1]}]
bounds: {min: [-9, -9, -9], max: [9, 9, 9]}
base: [5, 5, 0.5]
uavs:
- {name: Red, start: [1, 2, 3], heading_deg: 90, launch_s: 7, withdraw_s: 8, gate: [4, 4, 1]}
- {name: "null", start: [3, 2, 3]}
relays: [{position: [6, 6, 1], from_s: 30}]
artifacts: [{class: drill, position: [0.1, 2, 0], heading_deg: 10, mesh: floor.obj}]
hazards:
- {kind: dust, <<: *box, share: 0.3, trigger: *box}
- {kind: robot, size: [1, 2, 3], path: [[0, 0, 0], [5, 0, 0]], speed_mps: 0.7}
faults: [{uav: Red, sensor: imu, kind: nan, from_s: 3, until_s: 4}]
commands:
- {time_s: 9, uav: "null", command: block, position: [1, 1, 1], radius_m: 2, height_m: 3}
- {time_s: 5, uav: Red, command: stop}
duration_s: 100
return_to: network
strategy: greedy
cooperate: no
odometry_latency_s: 1
vehicle: {mass_kg: 4}
sensors: {lidar: {rings: 16}, vibration: true}
radio: {bitrate_bps: 1e4}
settings: {base: {first_report_s: 5}}
)";

class ScenarioFile : public testing::Test {
 protected:
  ScenarioFile() { folder_.write("floor.obj", "v 0 0 0\nv 1 0 0\nv 0 2 3\nf 1 2 3\n"); }

  Scenario parse(const std::string& text, const std::vector<std::string>& overrides = {}) const {
    return parse_scenario(text, folder_ / "s.yaml", overrides, [](const WorldRecipe& recipe, Scenario& scenario) {
      const int seed = recipe.seed;
      scenario.mesh = mesh_of_box({Vec3::Zero(), Vec3::Ones()});
      scenario.uavs = {{.start = Vec3(seed, 0, 1)}, {.start = Vec3(seed, 2, 1)}};
      scenario.artifacts = {{.kind = ArtifactClass::kRope}};
    });
  }

  ScratchFolder folder_;
};

TEST_F(ScenarioFile, TurnsAndThenShiftsTheWorld) {
  const auto corner = [&](const std::string& turn) {
    return parse(kSmallestScenario, {"world.scale=2", "world.shift=[10, 0, 1]", "world.turn_deg=" + turn})
        .mesh.vertices.at(2);
  };
  EXPECT_TRUE(corner("90").isApprox(Vec3f(6, 0, 7)));
  EXPECT_TRUE(corner("[90, 0, 90]").isApprox(Vec3f(16, 0, 5)));
}

TEST_F(ScenarioFile, HoldsASiteInASurveyGridAboutALocalOrigin) {
  folder_.write("far.obj", "v 512000.001 5403000.002 310\nv 512001 5403000 310\nv 512000 5403002 310\nf 1 2 3\n");
  const std::string box = "{min: [512001, 5403001, 310], max: [512002, 5403002, 311]}";
  const std::string rest = "boxes: [" + box + "]}\nbounds: " + box +
                           "\nuavs: [{start: [512000.25, 5402999.5, 311]}]\n"
                           "hazards: [{kind: robot, size: [1, 1, 1], path: [[512003, 5403000, 310]], speed_mps: 1}]";
  for (const std::string world :
       {"world: {mesh: far.obj, ", "world: {mesh: floor.obj, shift: [512000.001, 5403000.002, 310], ", "world: {"}) {
    const Scenario scenario = parse(world + rest);
    EXPECT_EQ(scenario.site.origin, Vec3(512000, 5403000, 0));
    EXPECT_EQ(scenario.base, Vec3(0.25, -0.5, 311));
    EXPECT_EQ(scenario.boxes.at(0).min(), Vec3(1, 1, 310));
    EXPECT_EQ(scenario.uav_config.bounds.value().max(), Vec3(2, 2, 311));
    EXPECT_EQ(scenario.hazards.at(0).path.at(0), Vec3(3, 0, 310));
    EXPECT_EQ(scenario.hazards.at(0).extent.sizes(), Vec3::Ones());
    EXPECT_EQ(parse(scenario.text).text, scenario.text);
    if (scenario.mesh.vertices.empty()) continue;
    EXPECT_LT((scenario.mesh.vertices[0] - Vec3f(0.001, 0.002, 310)).norm(), 1e-5);
  }
  EXPECT_THAT(complaint_of([&] { parse(kSmallestScenario, {"world.mesh=far.obj"}); }),
              testing::HasSubstr("give a number from 412000 to 612000"));
}

TEST_F(ScenarioFile, FillsInDefaults) {
  const Scenario scenario = parse(kSmallestScenario);
  EXPECT_EQ(scenario.uavs.at(0).name, "uav1");
  EXPECT_EQ(scenario.base, Vec3(1, 2, 3));
  EXPECT_THAT(scenario.text,
              testing::HasSubstr("duration_s: 3600\nbattery_s: 1500\nreport_limit: 25\nreturn_to: start\n"));
  EXPECT_NEAR(scenario.uav_config.rig.airframe.max_thrust_n, Airframe().max_thrust_n, 0.01);
}

TEST_F(ScenarioFile, ReadsEveryKindOfKey) {
  const Scenario scenario = parse(kFullScenario);
  EXPECT_EQ(scenario.mesh.vertices.at(2), Vec3f(0, -6, 4));
  EXPECT_EQ(scenario.uavs.at(0).gate, Vec3(4, 4, 1));
  EXPECT_EQ(scenario.uavs[0].faults.at(0).until_s, 4);
  EXPECT_EQ(scenario.relays.at(0).from_s, 30);
  EXPECT_EQ(scenario.artifacts.at(0).mesh.triangles.size(), 1);
  EXPECT_EQ(scenario.hazards.at(0).extent.max(), Vec3::Ones());
  EXPECT_EQ(scenario.hazards.at(1).extent.sizes(), Vec3(1, 2, 3));
  EXPECT_EQ(scenario.commands.at(1).uav, 2);
  EXPECT_EQ(scenario.commands[1].command.cylinder.height_m, 3);
  EXPECT_EQ(scenario.sensors.vibration, 1);
  EXPECT_EQ(scenario.base_settings.first_report_s, 5);
  const UavConfig& config = scenario.uav_config;
  EXPECT_EQ(std::tuple(config.return_to, config.strategy, config.cooperate),
            std::tuple(ReturnTo::kNetwork, Strategy::kGreedy, false));
  EXPECT_EQ(config.mission_end, time_at(100));
  EXPECT_EQ(config.odometry_latency, duration_of(1));
  EXPECT_EQ(config.rig.lidar.rings, 16);
  EXPECT_EQ(config.rig.airframe.mass_kg, 4);
}

TEST_F(ScenarioFile, PrintsWhatLoadsAgainWithoutAbsolutePaths) {
  const std::string text = parse(kFullScenario, {"world.mesh=" + (folder_ / "floor.obj").string()}).text;
  EXPECT_THAT(text, testing::HasSubstr("  mesh: floor.obj\n  scale: 2\n"));
  EXPECT_EQ(parse(text).text, text);
}

TEST_F(ScenarioFile, OverridesReachIntoGroupsAndLists) {
  const Scenario scenario = parse(kFullScenario, {"uavs.0.start.2=9", "uavs.2={start: [7, 7, 7]}", "bounds=null",
                                                  "world.boxes.0.max.0=2", "sensors.depth.max_range_m=5"});
  EXPECT_EQ(scenario.uavs.at(0).start, Vec3(1, 2, 9));
  EXPECT_EQ(scenario.uavs.at(2).name, "uav3");
  EXPECT_FALSE(scenario.uav_config.bounds);
  EXPECT_EQ(scenario.hazards.at(0).trigger->max().x(), 1) << "an anchor's other uses stay as they were";
  EXPECT_EQ(scenario.uav_config.rig.depth_cameras.at(1).max_range_m, 5);
}

TEST_F(ScenarioFile, TakesArtifactsFromACsvFile) {
  folder_.write("a.csv", "Class;X;Y;Z\nHelmet;1,5;2;3\n");
  const Scenario scenario = parse(kSmallestScenario + "artifacts: a.csv");
  EXPECT_EQ(scenario.artifacts.at(0).kind, ArtifactClass::kHelmet);
  EXPECT_EQ(scenario.artifacts[0].position, Vec3(1.5, 2, 3));
}

TEST_F(ScenarioFile, AGeneratedWorldBringsStartsAndArtifacts) {
  const std::string text = "world: {generate: {kind: cave, seed: 4}}";
  EXPECT_EQ(parse(text).uavs.size(), 1);
  EXPECT_EQ(parse(text).artifacts.at(0).kind, ArtifactClass::kRope);
  EXPECT_EQ(parse(text, {"uavs=[{}, {launch_s: 5}]"}).uavs.at(1).start, Vec3(4, 2, 1));
  EXPECT_TRUE(parse(text, {"artifacts=[]"}).artifacts.empty());
}

TEST_F(ScenarioFile, ComplaintsNameTheLineAndTheCure) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"duration: 5", "s.yaml:4: duration: unknown key; did you mean 'duration_s'?"},
      {"- strat: [0, 0, 0]", "s.yaml:4: uavs.1.strat: unknown key; did you mean 'start'?"},
      {"radio:\n  colour: red", "s.yaml:5: radio.colour: unknown key; use one of loss_at_1m_db"},
      {"battery_s: .nan", "s.yaml:4: battery_s is '.nan'; give a number from 0 to"},
      {"report_limit: 2.5", "give a whole number"},
      {"base: [1, 2]", "s.yaml:4: base is a list of 2; give [x, y, z]"},
      {"base: [1, 2", "not valid YAML"},
      {"world: {}", "s.yaml:4: 'world' is given twice"},
      {"---\nbattery_s: 5", "a second document"},
      {"settings: &a {a: *a}", "within its own anchor"},
      {"format: 2", "reads format 1 only"},
      {"detector: psychic", "cnn, modelled"},
      {"model: {file: gone.onnx}", "gone.onnx: cannot be read"},
      {"localization: stars", "inertial, lidar"},
      {"- {name: ../x, start: [0, 0, 0]}", "cannot name a folder"},
      {"- {name: /tmp, start: [0, 0, 0]}", "cannot name a folder"},
      {"- {name: summary.json, start: [0, 0, 0]}", "cannot name a folder"},
      {"- {name: Processes, start: [0, 0, 0]}", "one of the run's own folders"},
      {"- {name: UAV1, start: [0, 0, 0]}", "'UAV1' is taken"},
      {"bounds: {min: [1, 1, 1], max: [2, 0, 2]}", "bounds.max: lies below min"},
      {"artifacts: [{class: rope, position: [0, 0, 0], mesh: gone.ply}]", "gone.ply: cannot be read"},
      {"faults: [{uav: uav2, sensor: imu, kind: nan}]", "faults.0.uav is 'uav2'; give one of uav1"},
      {"commands: [{time_s: 1, uav: uav1, command: plan_to_position}]", "commands.0.position: missing"},
      {"vehicle: {mass_kg: 8}", "cannot lift 8 kg"}};
  for (const auto& test : cases) {
    EXPECT_THAT(complaint_of([&] { parse(kSmallestScenario + test.first); }), testing::HasSubstr(test.second));
  }
  for (const std::string assignment : {"uavs.2.launch_s=1", "uavs.x=1", "world.mesh.x=1", "battery_s", "bttery_s=1"}) {
    EXPECT_THAT(complaint_of([&] { parse(kSmallestScenario, {assignment}); }),
                testing::HasSubstr("s.yaml: --set " + assignment + ": "));
  }
}

}  // namespace
}  // namespace myotis
