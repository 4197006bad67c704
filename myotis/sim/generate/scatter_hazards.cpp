#include "myotis/sim/generate/scatter_hazards.h"

#include <algorithm>
#include <utility>

#include "myotis/core/random.h"
#include "myotis/sim/world/world.h"

namespace myotis {
namespace {

constexpr double kHazardFreeAroundStartM = 16;

Box box_standing_on(const Vec3& place, double half_width_m, double height_m) {
  return {place - Vec3(half_width_m, half_width_m, 0.5), place + Vec3(half_width_m, half_width_m, height_m)};
}

/// Level ways from `place` to the walls, the shortest first.
std::vector<Vec3> ways_to_walls(const World& solids, const Vec3& place) {
  constexpr int kWays = 16;
  constexpr double kLongestWayM = 20;
  std::vector<Vec3> ways;
  for (int i = 0; i < kWays; ++i) {
    const Vec3 direction(std::cos(2 * kPi * i / kWays), std::sin(2 * kPi * i / kWays), 0);
    ways.emplace_back(direction * solids.cast(place, direction, kLongestWayM).value_or(kLongestWayM));
  }
  std::ranges::stable_sort(ways, {}, [](const Vec3& way) { return way.norm(); });
  return ways;
}

/// As far along `way` as there is a level floor beneath.
Vec3 end_of_drive(const World& solids, const Vec3& start, const Vec3& way) {
  constexpr int kSteps = 40;
  int step = 0;
  while (step < kSteps && solids.cast(start + way * (step + 1) / kSteps, -Vec3::UnitZ(), 1.2)) ++step;
  return start + way * step / kSteps;
}

ScenarioHazard hazard_at(ScenarioHazard::Kind kind, const Vec3& floor, const World& solids) {
  using Kind = ScenarioHazard::Kind;
  const Vec3 knee = floor + Vec3(0, 0, 0.6);
  switch (kind) {
    case Kind::kDust:
      return {.kind = kind, .extent = box_standing_on(floor, 7, 4), .share = 0.3};
    case Kind::kInterference:
      return {.kind = kind, .extent = box_standing_on(floor, 7, 4), .share = 0.01};
    case Kind::kFog:
      return {.kind = kind, .extent = box_standing_on(floor, 5, 4), .trigger = box_standing_on(floor, 2, 4)};
    case Kind::kDark:
      return {.kind = kind, .extent = box_standing_on(knee + ways_to_walls(solids, knee).front(), 1.5, 2.3)};
    case Kind::kRockfall:
      return {.kind = kind,
              .extent = box_standing_on(floor, 1.2, 2.5),
              .trigger = box_standing_on(floor - Vec3(0, 0, 7), 8, 16)};
    case Kind::kRobot:
      break;
  }
  const Vec3 half_size(0.4, 0.4, 0.6);
  return {.kind = kind,
          .extent = Box(-half_size, half_size),
          .path = {knee, end_of_drive(solids, knee, 0.9 * ways_to_walls(solids, knee).back())},
          .speed_mps = 0.7};
}

}  // namespace

std::vector<ScenarioHazard> scatter_hazards(const GeneratedWorld& world, int count, std::uint64_t seed) {
  std::vector<Vec3> places = world.floor_places;
  std::erase_if(places, [&](const Vec3& place) { return (place - world.starts[0]).norm() < kHazardFreeAroundStartM; });
  if (count == 0 || places.empty()) return {};
  World solids;
  solids.add(world.mesh);
  Random random(seed, 100);
  const std::size_t first_kind = random.index(ScenarioHazard::kNames.size());
  std::vector<ScenarioHazard> hazards;
  for (std::size_t i = 0; std::cmp_less(i, count); ++i) {
    const auto kind = static_cast<ScenarioHazard::Kind>((first_kind + i) % ScenarioHazard::kNames.size());
    hazards.push_back(hazard_at(kind, places[random.index(places.size())], solids));
  }
  return hazards;
}

}  // namespace myotis
