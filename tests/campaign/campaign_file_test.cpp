#include "myotis/campaign/campaign_file.h"

#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::ElementsAre;

TEST(CampaignFile, ReadsScenariosSeedsAndOverrides) {
  const ScratchFolder folder;
  folder.write("near by.yaml", "");
  const Campaign campaign = read_campaign_file(folder.write("c.yaml", R"(
scenarios:
- near by.yaml
- {file: far.yaml, name: team, set: {uavs: [{name: "a: b"}, {}]}}
- generate: {kind: cave, length_m: 200}
seeds: {from: 4, to: 6}
overrides:
  plain:
  keen: {settings: {sphere_map.samples: 20}, bounds: ~}
)"),
                                               "elsewhere");
  ASSERT_EQ(campaign.scenarios.size(), 3);
  EXPECT_EQ(campaign.scenarios[0].name, "near_by");
  EXPECT_EQ(campaign.scenarios[0].file, folder / "near by.yaml");
  EXPECT_EQ(campaign.scenarios[1].file, "elsewhere/far.yaml");
  EXPECT_THAT(campaign.scenarios[1].assignments, ElementsAre(R"(uavs=[{name: "a: b"}, {}])"));
  EXPECT_EQ(campaign.scenarios[2].name, "cave-200");
  EXPECT_THAT(campaign.scenarios[2].assignments,
              ElementsAre("world.generate.kind=cave", "world.generate.length_m=200"));
  EXPECT_THAT(campaign.seeds, ElementsAre(4, 5, 6));
  EXPECT_THAT(campaign.overrides.at(0).assignments, ElementsAre());
  EXPECT_THAT(campaign.overrides.at(1).assignments, ElementsAre("settings.sphere_map.samples=20", "bounds=null"));
}

TEST(CampaignFile, NamesTheLineAndTheCure) {
  const ScratchFolder folder;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "scenarios: missing"},
      {"format: 2\nscenarios: [a.yaml]", "c.yaml:1: format: this version reads format 1"},
      {"scenarios: []", "lists none"},
      {"scenarios:\n- a.yaml\n- other/A.yaml", "c.yaml:3: the name 'A' is taken"},
      {"scenarios: [{file: a.yaml, generate: {kind: cave}}]", "remove one of them"},
      {"scenarios: [a.yaml]\nseed: [1]", "c.yaml:2: seed: unknown key; did you mean 'seeds'?"},
      {"scenarios: [a.yaml]\nseeds: 5", "write [1, 2, 3] or {from: 1, to: 3}"},
      {"scenarios: [a.yaml]\nseeds: [1, 1]", "repeats an earlier seed"},
      {"scenarios: [a.yaml]\nseeds: [1, -2]", "c.yaml:2: seeds.1 is '-2'"},
      {"scenarios: [a.yaml, b.yaml]\nseeds: {to: 90000}", "180000 runs"},
      {"scenarios: [{file: a.yaml, name: ..}]", "cannot name a folder"},
      {"scenarios: [{generate: {kind: /tmp}}]", "cannot name a folder"},
      {"scenarios: [a.yaml]\noverrides: {../up: {}}", "cannot name a folder"},
      {"scenarios: [a.yaml]\noverrides: {strategy: greedy}", "'strategy' holds no keys"}};
  for (const auto& [text, message] : cases) {
    const std::filesystem::path file = folder.write("c.yaml", text);
    EXPECT_THAT(complaint_of([&] { read_campaign_file(file, {}); }), testing::HasSubstr(message));
  }
}

TEST(CampaignFile, ReadsTheProjectsOwn) {
  EXPECT_EQ(read_campaign_file("campaigns/missions.yaml", {}).scenarios.size(), 6);
  EXPECT_EQ(read_campaign_file("campaigns/strategies.yaml", {}).overrides.size(), 6);
  EXPECT_EQ(read_campaign_file("campaigns/soak.yaml", {}).scenarios.size(), 40);
  EXPECT_GT(read_campaign_file("campaigns/latency.yaml", {}).overrides.size(), 1);
}

}  // namespace
}  // namespace myotis
