#include "tests/released/release_fixture.h"

namespace myotis {
namespace {

/// A line for each key, choice or range of the JSON Schema `released` that `today` does not allow.
std::string narrowings(const Json& today, const Json& released, const std::string& path = "") {
  constexpr double kNoLimit = INFINITY;
  std::string lines;
  if (today.value("minimum", -kNoLimit) > released.value("minimum", -kNoLimit)) lines += path + ": a higher minimum\n";
  if (today.value("maximum", kNoLimit) < released.value("maximum", kNoLimit)) lines += path + ": a lower maximum\n";
  for (const Json& choice : released.value("enum", Json::array())) {
    if (today.contains("enum") && std::ranges::count(today["enum"], choice) == 0) {
      lines += fmt::format("{}: no {}\n", path, choice.dump());
    }
  }
  if (released.contains("items")) lines += narrowings(today.at("items"), released["items"], path);
  for (const char* group : {"properties", "definitions"}) {
    if (!released.contains(group)) continue;
    for (const auto& key : released[group].items()) {
      const std::string inner = path + "/" + key.key();
      lines += today.at(group).contains(key.key()) ? narrowings(today[group][key.key()], key.value(), inner)
                                                   : inner + " is gone\n";
    }
  }
  return lines;
}

TEST_F(Release01, EveryScenarioKeyKeepsItsValue) {
  ASSERT_EQ(run({"check", file("scenarios/every-key.yaml")}), 0) << errors_;
  EXPECT_EQ(losses(yaml_document(output_), yaml_document(text("scenarios/every-key.yaml"))), "");
}

TEST_F(Release01, TheSchemaAllowsAllThatItDid) {
  ASSERT_EQ(run({"schema"}), 0);
  EXPECT_EQ(narrowings(Json::parse(output_), json_document(file("scenarios/schema.json"))), "");
}

TEST_F(Release01, EachKindOfWorldLoads) {
  for (const std::string name : {"room", "tiles", "cloud", "generated"}) {
    const std::string scenario = "scenarios/" + name + ".yaml";
    ASSERT_EQ(run({"check", file(scenario)}), 0) << errors_;
    EXPECT_EQ(losses(yaml_document(output_), yaml_document(text(scenario))), "") << name;
  }
}

TEST_F(Release01, AMeshATableOfArtifactsAndANetworkLoad) {
  copy_file(std::filesystem::path("myotis/vision/detector.onnx"), file("scenarios/own.onnx"));
  ASSERT_EQ(run({"check", file("scenarios/mesh.yaml"), "--set", "model={file: own.onnx, classes: classes.csv}", "--set",
                 "sensors.vibration=true"}),
            0)
      << errors_;
  Json expected = yaml_document(
      "{world: {mesh: floor.obj, scale: 0.01, up: y}, model: {file: own.onnx, classes: classes.csv},"
      " sensors: {vibration: 1}}");
  expected["artifacts"] = yaml_document(text("scenarios/every-key.yaml"))["artifacts"];
  EXPECT_EQ(losses(yaml_document(output_), expected), "");
}

}  // namespace
}  // namespace myotis
