#include "myotis/campaign/comparison.h"

#include "myotis/campaign/comparison_html.h"

namespace myotis {
namespace {

TEST(CampaignComparison, AveragesTheFinishedRunsOfEachGroup) {
  std::vector<CampaignRun> runs;
  for (const std::string scenario : {"mine", "cave"}) {
    const double bonus = scenario == "cave" ? 10 : 0;
    for (const int score : {2, 4, 9})
      runs.push_back({scenario, "a", score, "/out/run", {}, "", RunMeasures{score + bonus}});
    runs.push_back({.scenario = scenario, .override_name = "a", .failure = "no, <never>"});
    runs.push_back({.scenario = scenario, .override_name = "b"});
  }
  using testing::HasSubstr;
  EXPECT_THAT(campaign_means_csv(runs), HasSubstr("\nmine,a,4,3,5,3.605551,,,"));
  EXPECT_THAT(campaign_means_csv(runs), HasSubstr("\ncave,b,1,0,,,"));
  EXPECT_THAT(campaign_means_markdown(runs), HasSubstr("| cave | a | 3 of 4 | 15.0 ± 3.6 | – |"));
  EXPECT_THAT(campaign_runs_csv(runs), HasSubstr("\nmine,a,1,failed,,,,,,,,,,,,,\"no, <never>\"\nmine,b,1,pending,"));
  const std::string page = comparison_html("title", runs, "/out");
  EXPECT_THAT(page, HasSubstr("<td>a<td>6 of 8<td>10.0 ± 6.4")) << "over all scenarios";
  EXPECT_THAT(page, HasSubstr("<a href='run/report.html'>9</a>"));
  EXPECT_THAT(page, testing::Not(HasSubstr("<never>")));
}

TEST(CampaignComparison, NoNameReachesASpreadsheetAsAFormula) {
  const std::vector<CampaignRun> runs{{.scenario = "+1+1", .override_name = "-a1", .failure = "=1"}};
  EXPECT_THAT(campaign_runs_csv(runs),
              testing::AllOf(testing::HasSubstr("\n'+1+1,'-a1,"), testing::EndsWith(",'=1\n")));
  EXPECT_THAT(campaign_means_csv(runs), testing::HasSubstr("\n'+1+1,'-a1,"));
}

}  // namespace
}  // namespace myotis
