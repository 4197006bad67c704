#include "myotis/report/viewer_scene.h"

#include <gmock/gmock.h>
#include <zlib.h>

#include <nlohmann/json.hpp>

#include "myotis/core/random.h"
#include "myotis/report/markup.h"
#include "myotis/report/report_html.h"
#include "myotis/report/thinned_surface.h"
#include "tests/report/sample_run.h"

namespace myotis {
namespace {

std::vector<std::uint8_t> from_base64(std::string_view text) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::vector<std::uint8_t> bytes;
  std::uint32_t bits = 0;
  int held = 0;
  for (const char digit : text.substr(0, text.find('='))) {
    bits = bits << 6 | static_cast<std::uint32_t>(kDigits.find(digit));
    held += 6;
    if (held >= 8) bytes.push_back(static_cast<std::uint8_t>(bits >> (held -= 8)));
  }
  return bytes;
}

std::vector<std::vector<double>> rows_of(const nlohmann::json& table) {
  const std::size_t count = table["rows"];
  const std::vector<std::uint8_t> stream = from_base64(table["data"].get<std::string>());
  std::vector<std::uint8_t> bytes(2 * count * table["columns"].size());
  uLongf size = bytes.size();
  EXPECT_EQ(uncompress(bytes.data(), &size, stream.data(), stream.size()), Z_OK);

  std::vector<std::vector<double>> rows(count);
  std::size_t start = 0;
  for (const nlohmann::json& column : table["columns"]) {
    std::uint16_t steps = 0;
    for (std::size_t row = 0; row < count; ++row) {
      steps += bytes[start + row] + 256 * bytes[start + count + row];
      rows[row].push_back(column["offset"].get<double>() + steps * column["step"].get<double>());
    }
    start += 2 * count;
  }
  return rows;
}

nlohmann::json scene_of(const RunRecord& run) { return nlohmann::json::parse(html::viewer_scene_json(run)); }

auto is_near_row(const std::vector<double>& row, double tolerance) {
  return testing::Pointwise(testing::DoubleNear(tolerance), row);
}

TEST(ViewerScene, Base64IsPadded) {
  EXPECT_EQ(html::base64(std::vector<std::uint8_t>{0xfb, 0xff, 0, 'f'}), "+/8AZg==");
  EXPECT_EQ(html::base64(std::vector<std::uint8_t>{'f', 'o'}), "Zm8=");
}

TEST(ViewerScene, HoldsTheFiveMapsAndThePath) {
  RunRecord run = sample_run();
  UavRecord& map = run.flights[0].onboard;
  map.spheres = {{2, 1.6, 1.6, 1.5}, {-7, 0, 1, 0.5}};
  map.facets = {{{1, 1, 0}, Vec3f::UnitZ(), 1}, {{1, 3.2, 1}, -Vec3f::UnitY(), 0}};
  map.ltv_map.segments = {{{8, 1.6, 1.6}, {8, 1.5, 1.4}, 0.3, 0.75}};
  map.landing_spots = {{1, 1, 0}, {NAN, 0, 0}, {4000, -3, 0}};

  const nlohmann::json flight = scene_of(run)["flights"][0];
  EXPECT_THAT(rows_of(flight["spheres"])[1], is_near_row({-7, 0, 1, 0.5}, 0.05));
  EXPECT_THAT(rows_of(flight["facets"]["table"])[0], is_near_row({1, 1, 0, 2 + 2 * 5 + 4 * 25, 1}, 0.1));
  EXPECT_THAT(rows_of(flight["segments"])[0], is_near_row({8, 1.6, 1.6, 8, 1.5, 1.4, 0.3, 0.75}, 0.01));
  EXPECT_THAT(rows_of(flight["landing_spots"]),
              testing::ElementsAre(is_near_row({1, 1, 0}, 0.04), is_near_row({4000, -3, 0}, 0.04)));
  EXPECT_THAT(rows_of(flight["path"]).back(), is_near_row({11, 1.6, 1.36, 12}, 0.02));

  const auto cells = rows_of(flight["dense"]["table"]);
  ASSERT_EQ(cells.size(), map.occupied_centres.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    EXPECT_LT((Vec3(cells[i].data()) - map.occupied_centres[i].cast<double>()).norm(), 1e-4);
  }
}

TEST(ViewerScene, ThinningKeepsTheSurfaceWhole) {
  const html::ThinnedSurface fine = html::dense_surface(sample_corridor(80));
  const html::ThinnedSurface coarse = html::thinned_to(fine, 700);
  EXPECT_THAT(coarse.patches.size(), testing::AllOf(testing::Le(700), testing::Gt(200)));
  for (std::size_t i = 0; i < fine.patches.size(); i += 7) {
    EXPECT_TRUE(std::ranges::any_of(coarse.patches, [&](const RecordedFacet& patch) {
      return (patch.position - fine.patches[i].position).cwiseAbs().maxCoeff() <= coarse.patch_m / 2 &&
             patch.normal.dot(fine.patches[i].normal) > 0;
    })) << i;
  }
}

TEST(ViewerScene, NamesCannotEndTheirElement) {
  RunRecord run = sample_run();
  run.flights[0].name = "</script><!--";
  run.flights[0].onboard.events[0].text = "not UTF-8: \xff";
  EXPECT_EQ(html::viewer_scene_json(run).find('<'), std::string::npos);
  EXPECT_EQ(scene_of(run)["flights"][0]["name"], "</script><!--");
}

/// Noise that fills every budget and hardly compresses.
TEST(ViewerScene, StaysWithinItsBudgetWhateverWasMapped) {
  Random random(1, 0);
  const auto anywhere = [&] { return Vec3(random.uniform(0, 13e3), random.uniform(0, 13e3), random.uniform(0, 13e3)); };
  RunRecord run{.flights = {{.onboard = {{.cell_m = 0.2}}}}};
  UavRecord& map = run.flights[0].onboard;
  for (int i = 0; i < 1'000'000; ++i) {
    const Vec3 at = anywhere();
    map.occupied_centres.emplace_back(at.cast<float>());
    map.free_sides.push_back(1 + random.bits() % 63);
    if (i < 250'000) map.facets.push_back({at.cast<float>(), (at - anywhere()).normalized().cast<float>(), 1});
    if (i >= 120'000) continue;
    map.spheres.emplace_back(at.x(), at.y(), at.z(), random.uniform(0, 3));
    map.ltv_map.segments.push_back({at, anywhere()});
    map.landing_spots.push_back(at);
    map.frontiers_left.push_back(at);
    map.events.push_back({time_at(i), UavEvent::Kind::kHazard, at, std::string(200, 'x')});
    run.flights[0].truth.push_back({time_at(i), level_pose(at, 0)});
  }
  EXPECT_LT(html::viewer_scene_json(run).size(), 21'000'000);
}

TEST(ViewerScene, RepeatsExactly) { EXPECT_TRUE(report_html(sample_run()) == report_html(sample_run())); }

}  // namespace
}  // namespace myotis
