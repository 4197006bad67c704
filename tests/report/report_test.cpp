#include <gmock/gmock.h>

#include "myotis/pages/pages.h"
#include "myotis/report/map_raster.h"
#include "myotis/report/report_html.h"
#include "myotis/report/time_chart.h"
#include "tests/report/sample_run.h"

namespace myotis {
namespace {

int shade_at(const html::MapRaster& raster, const Vec2& place_m) {
  const Eigen::Vector2i at = (place_m - raster.origin_m).cwiseQuotient(raster.pixel_m).cast<int>();
  return raster.shades.at(at.y() * raster.columns + at.x());
}

/// Without the viewer's own script and style, which are the same in every report.
std::string run_part_of_report(const RunRecord& run) {
  std::string page = report_html(run);
  return page.erase(page.find(report_viewer_markup()), report_viewer_markup().size());
}

TEST(Report, TellsWhatHappened) {
  const std::string page = report_html(sample_run());
  for (const char* text :
       {"<b>1 of 2</b>artifacts scored", "simulated", "detector: modelled", "second crashed</b> into a wall",
        "second, fault monitor at 6 s:</b> LiDAR is silent", "first at 3 s, dropped: no route", "drill, 0.25 m away",
        "rope at 14.0, 2.0, 0.0: missed", "4 to 8 s: reaches the base through others", "8 to 12 s: hears nobody",
        "0 to 12 s: linked", "4 to 8 s: linked", "second: 3.0 kB", "return home, accepted"}) {
    EXPECT_NE(page.find(text), std::string::npos) << text;
  }
}

TEST(Report, KeepsNamesAsText) {
  const std::string name = "<script>'\"&";
  RunRecord run = sample_run();
  run.title = run.detector = run.hazards[0].kind = run.base_log[0].second = name;
  for (RunRecord::Radio& radio : run.radios) radio.name = name;
  for (RunRecord::Flight& flight : run.flights) {
    flight.name = flight.crash_cause = name;
    for (UavEvent& event : flight.onboard.events) event.text = name;
  }
  const std::string page = run_part_of_report(run);
  EXPECT_EQ(page.find("<script>"), std::string::npos);
  EXPECT_NE(page.find("&#60;script&#62;&#39;&#34;&#38;"), std::string::npos);
}

TEST(Report, DrawsEmptyRunsAndLostEstimates) {
  RunRecord lost = sample_run();
  lost.flights[0].truth[50].drift_m = NAN;
  lost.flights[0].truth[51].drift_m = INFINITY;
  for (const RunRecord& run : {RunRecord{}, RunRecord{.flights = {{.name = "idle"}}}, lost}) {
    const std::string page = run_part_of_report(run);
    const std::string drawings = page.substr(page.find("<h2>Map"));
    EXPECT_EQ(drawings.find("nan"), std::string::npos);
    EXPECT_EQ(drawings.find("inf"), std::string::npos);
  }
}

TEST(Report, PlanShowsFloorsAndWallsButNoCeilings) {
  const Box extent(Vec3(-2, -2, 0), Vec3(20, 6, 20));
  RunRecord run = sample_run();
  UavRecord& upstairs = run.flights[1].onboard = sample_corridor(16);
  for (FreeCube& cube : upstairs.free_cubes) cube.centre.z() += 4.8F;

  const html::MapRaster plan = html::plan_raster(run, extent, 0.1);
  EXPECT_EQ(shade_at(plan, {8, 1.5}), html::MapRaster::kLowest);
  EXPECT_EQ(shade_at(plan, {1, 1.5}), html::MapRaster::kLowest + 4);
  EXPECT_EQ(shade_at(plan, {8, -0.1}), html::MapRaster::kWall);
  EXPECT_EQ(shade_at(plan, {8, 3.3}), html::MapRaster::kWall);
  EXPECT_EQ(shade_at(plan, {8, 4}), html::MapRaster::kUnknown);
}

TEST(Report, PlotsKeepABriefPeak) {
  html::TimeChart::Series series{"red"};
  for (int i = 0; i < 72'000; ++i) series.points.emplace_back(i / 20.0, i == 36'001 ? 3 : 0);
  html::TimeChart chart(3600);
  chart.add_plot("peak", {series}, 1);
  const std::string drawing = chart.draw();
  EXPECT_NE(drawing.find("613.0,21.0"), std::string::npos);
  EXPECT_LT(drawing.size(), 40'000);
}

TEST(Report, StaysSmallForALongMission) {
  RunRecord run = sample_run();
  run.simulated_s = 3600;
  run.flights[0].onboard = sample_corridor(8500);
  for (int i = 0; i < 50'000; ++i) {
    run.flights[0].onboard.events.push_back({time_at(i / 20.0), UavEvent::Kind::kGoalChosen, {i / 30.0, 1, 1}, "near"});
  }
  EXPECT_LT(run_part_of_report(run).size(), 300'000);
}

}  // namespace
}  // namespace myotis
