#include "myotis/report/viewer_scene.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "myotis/report/packed_table.h"
#include "myotis/report/run_figures.h"
#include "myotis/report/thinned_surface.h"

// console/src/report/scene.ts is the reader.
namespace myotis::html {
namespace {

using SceneJson = nlohmann::ordered_json;

constexpr int kSceneFormat = 1;

// The budgets, in rows for the whole team.
constexpr std::size_t kMostCells = 1'000'000;
constexpr std::size_t kMostFacets = 250'000;
constexpr std::size_t kMostSpheres = 100'000;
constexpr std::size_t kMostPathPoints = 60'000;
/// Of segments, of frontiers and of landing spots.
constexpr std::size_t kMostPlaces = 10'000;
constexpr std::size_t kMostEvents = 8'000;
constexpr std::size_t kMostEventLetters = 140;

constexpr double kStepM = 0.02;
constexpr double kPathPeriodS = 0.25;

/// One UAV's part of a budget, in proportion to how much it holds.
std::size_t share_of(std::size_t budget, const RunRecord& run, const UavRecord& own, auto items) {
  std::size_t all = 0;
  for (const RunRecord::Flight& flight : run.flights) all += (flight.onboard.*items).size();
  return std::max<std::size_t>(budget * (own.*items).size() / std::max<std::size_t>(all, 1), 2);
}

SceneJson json_of(const Vec3& position) {
  const Vec3 rounded = (position * 100).array().round() / 100;
  return {rounded.x(), rounded.y(), rounded.z()};
}

/// At most `most` of the items, evenly spread and with the first and the last. `row_of` gives an item's numbers.
template <typename Item>
SceneJson table_of(const std::vector<Item>& items, std::size_t most, const std::vector<double>& steps,
                   const auto& row_of) {
  const std::size_t rows = std::min(items.size(), most);
  const PackedTable table = pack_table(rows, steps, [&](std::size_t row, std::span<float> values) {
    const auto numbers = row_of(items[row == 0 ? 0 : row * (items.size() - 1) / (rows - 1)]);
    std::ranges::transform(numbers, values.begin(), [](double number) { return static_cast<float>(number); });
  });
  SceneJson columns = SceneJson::array();
  for (const auto& [offset, step] : table.columns) columns.push_back({{"offset", offset}, {"step", step}});
  return {{"rows", table.rows}, {"columns", std::move(columns)}, {"data", table.data}};
}

/// A digit of base 5 for each axis, x lowest, which stands for -2 to 2.
double code_of(const Vec3f& normal) { return ((2 * normal).array().round() + 2).matrix().dot(Vec3f(1, 5, 25)); }

SceneJson dense_json(const UavRecord& map, std::size_t most) {
  const ThinnedSurface surface = thinned_to(dense_surface(map), most);
  const double step_m = surface.patch_m;
  return {
      {"patch_m", surface.patch_m},
      {"table", table_of(surface.patches, most, {step_m, step_m, step_m, 1}, [](const RecordedFacet& cell) {
         return std::array<double, 4>{cell.position.x(), cell.position.y(), cell.position.z(), code_of(cell.normal)};
       })}};
}

SceneJson facets_json(const UavRecord& map, std::size_t most) {
  const ThinnedSurface surface = thinned_to(facet_surface(map), most);
  const double step_m = surface.patch_m / 4;
  return {
      {"patch_m", surface.patch_m},
      {"table", table_of(surface.patches, most, {step_m, step_m, step_m, 1, 1.0 / 6}, [](const RecordedFacet& facet) {
         const Vec3f& at = facet.position;
         return std::array<double, 5>{at.x(), at.y(), at.z(), code_of(facet.normal), facet.seen};
       })}};
}

SceneJson path_json(const std::vector<RunRecord::Sample>& samples, std::size_t most) {
  const double span_s = samples.empty() ? 0 : seconds(samples.back().time - samples.front().time);
  const auto wanted = static_cast<std::size_t>(span_s / kPathPeriodS) + 2;
  return table_of(samples, std::min(wanted, most), {kStepM, kStepM, kStepM, 0.01}, [](const RunRecord::Sample& sample) {
    const Vec3 at = sample.T_world_body.translation();
    return std::array{at.x(), at.y(), at.z(), seconds(sample.time)};
  });
}

SceneJson spheres_json(const std::vector<Eigen::Vector4f>& spheres, std::size_t most) {
  return table_of(spheres, most, {0.1, 0.1, 0.1, 0.05}, [](const Eigen::Vector4f& sphere) {
    return std::array<double, 4>{sphere[0], sphere[1], sphere[2], sphere[3]};
  });
}

SceneJson segments_json(const std::vector<LtvMap::Segment>& segments, std::size_t most) {
  return table_of(segments, most, {kStepM, kStepM, kStepM, kStepM, kStepM, kStepM, 0.005, 0.01}, [](const auto& box) {
    return std::array{box.centre.x(),    box.centre.y(),    box.centre.z(), box.half_size.x(),
                      box.half_size.y(), box.half_size.z(), box.yaw,        box.coverage};
  });
}

SceneJson places_json(const std::vector<Vec3>& places, std::size_t most) {
  return table_of(places, most, {kStepM, kStepM, kStepM}, [](const Vec3& at) {
    return std::array{at.x(), at.y(), at.z()};
  });
}

/// Where there are too many, goals go first, and then the latest.
SceneJson events_json(const RunRecord::Flight& flight, std::size_t most) {
  SceneJson events = SceneJson::array();
  const auto add = [&](Time time, std::string_view kind, const Vec3& position, const std::string& text) {
    if (!position.allFinite()) return;
    events.push_back({{"time_s", std::round(seconds(time) * 10) / 10},
                      {"kind", kind},
                      {"position", json_of(position)},
                      {"text", text.substr(0, kMostEventLetters)}});
  };
  const bool too_many = flight.onboard.events.size() > most;
  for (const UavEvent& event : flight.onboard.events) {
    const bool goal = event.kind == UavEvent::Kind::kGoalChosen || event.kind == UavEvent::Kind::kGoalDropped;
    if (events.size() < most && !(goal && too_many)) add(event.time, name_of(event.kind), event.position, event.text);
  }
  if (flight.outcome == RunRecord::Outcome::kCrashed && !flight.truth.empty()) {
    const RunRecord::Sample& last = flight.truth.back();
    add(last.time, "crash", last.T_world_body.translation(), "crashed into " + flight.crash_cause);
  }
  return events;
}

SceneJson flight_json(const RunRecord& run, const RunRecord::Flight& flight) {
  const UavRecord& map = flight.onboard;
  const auto share = [&](std::size_t budget, auto items) { return share_of(budget, run, map, items); };
  const std::size_t most_places = kMostPlaces / run.flights.size();
  return {{"name", flight.name},
          {"path", path_json(flight.truth, kMostPathPoints / run.flights.size())},
          {"dense", dense_json(map, share(kMostCells, &UavRecord::occupied_centres))},
          {"facets", facets_json(map, share(kMostFacets, &UavRecord::facets))},
          {"spheres", spheres_json(map.spheres, share(kMostSpheres, &UavRecord::spheres))},
          {"segments", segments_json(map.ltv_map.segments, most_places)},
          {"frontiers", places_json(map.frontiers_left, most_places)},
          {"landing_spots", places_json(map.landing_spots, most_places)},
          {"events", events_json(flight, share(kMostEvents, &UavRecord::events))}};
}

SceneJson find_json(const auto& find) {
  return {{"class", name_of(find.kind)}, {"position", json_of(find.position)}, {"scored", find.scored}};
}

}  // namespace

std::string viewer_scene_json(const RunRecord& run) {
  SceneJson scene{{"format", kSceneFormat}, {"duration_s", run.simulated_s}};
  for (const char* list : {"flights", "artifacts", "reports", "radios", "hazards"}) scene[list] = SceneJson::array();
  for (const RunRecord::Flight& flight : run.flights) scene["flights"].push_back(flight_json(run, flight));
  for (const RunRecord::Artifact& artifact : run.artifacts) scene["artifacts"].push_back(find_json(artifact));
  for (const RunRecord::Report& report : run.reports) {
    scene["reports"].emplace_back(find_json(report))["time_s"] = seconds(report.time);
  }
  for (std::size_t id = 0; id < run.radios.size(); ++id) {
    if (id != kBaseId && id <= run.flights.size()) continue;
    scene["radios"].push_back({{"name", run.radios[id].name}, {"position", json_of(run.radios[id].position)}});
  }
  for (const auto& [kind, extent] : run.hazards) {
    scene["hazards"].push_back({{"kind", kind}, {"min", json_of(extent.min())}, {"max", json_of(extent.max())}});
  }

  // A '<' can stand only within a string, and might end the element that holds the scene.
  std::string text;
  for (const char letter : scene.dump(-1, ' ', false, SceneJson::error_handler_t::replace)) {
    if (letter == '<') {
      text += "\\u003c";
    } else {
      text += letter;
    }
  }
  return text;
}

}  // namespace myotis::html
