#include "myotis/sim/world/enclosure.h"

#include <algorithm>
#include <set>

#include "myotis/sim/world/footing.h"
#include "myotis/sim/world/spread_directions.h"

namespace myotis {
namespace {

constexpr double kLookFromHeightM = 0.5;
constexpr double kLargestPocketM = 50;

bool touches_a_box(const Scenario& scenario, const Vec3& point) {
  return std::ranges::any_of(scenario.boxes, [&](const Box& box) { return box.exteriorDistance(point) < 0.01; });
}

/// Boxes that shut a UAV in were put there on purpose.
bool walled_in_amid_floor(const Scenario& scenario, const World& world, const Vec3& eye) {
  constexpr int kRays = 32;
  constexpr double kPastWallM = 0.5;
  constexpr double kFloorWithinM = 2;
  int floors_beyond = 0;
  for (int i = 0; i < kRays; ++i) {
    const double bearing = 2 * kPi * (i + 0.3) / kRays;
    const Vec3 way(std::cos(bearing), std::sin(bearing), 0);
    const std::optional<double> wall_m = world.cast(eye, way, kLargestPocketM);
    if (!wall_m || touches_a_box(scenario, eye + *wall_m * way)) return false;
    floors_beyond += surface_under(world, eye + (*wall_m + kPastWallM) * way, kFloorWithinM).has_value();
  }
  return 2 * floors_beyond > kRays;
}

/// The size of all that a point reaches from `from`; nothing if that is more than a pocket.
std::optional<Vec3> flooded_size(const World& world, const Vec3& from) {
  using Step = std::array<int, 3>;
  // Not round, so that the points do not fall on the walls of a world that has round measures.
  constexpr double kPitchM = 0.4871;
  constexpr std::size_t kMostPoints = 200'000;
  const auto position_of = [&](const Step& step) -> Vec3 { return from + kPitchM * Vec3(step[0], step[1], step[2]); };
  std::vector<Step> front{Step{}};
  std::set<Step> reached{Step{}};
  Box extent(from, from);
  while (!front.empty()) {
    const Step here = front.back();
    front.pop_back();
    extent.extend(position_of(here));
    if (extent.sizes().maxCoeff() > kLargestPocketM || reached.size() > kMostPoints) return std::nullopt;
    for (int side = 0; side < 6; ++side) {
      Step next = here;
      next[side / 2] += side % 2 == 0 ? -1 : 1;
      if (reached.contains(next) || !world.in_sight(position_of(here), position_of(next))) continue;
      reached.insert(next);
      front.push_back(next);
    }
  }
  return extent.sizes() + Vec3::Constant(kPitchM);
}

}  // namespace

double open_sky_share(const World& world, const Vec3& position) {
  constexpr int kUpwardRays = 100;
  const double reach_m = world.bounds().diagonal().norm();
  const std::vector<Vec3> directions = spread_directions(2 * kUpwardRays);
  const auto escaping = std::count_if(directions.begin(), directions.begin() + kUpwardRays,
                                      [&](const Vec3& up) { return !world.cast(position, up, reach_m); });
  return static_cast<double>(escaping) / kUpwardRays;
}

bool on_a_roof(const Scenario& scenario, const World& world, const Vec3& floor, double covered_m) {
  if (scenario.scanned || touches_a_box(scenario, floor)) return false;
  const double reach_m = world.bounds().diagonal().norm();
  const std::optional<double> hollow_m = world.cast(floor - 0.05 * Vec3::UnitZ(), -Vec3::UnitZ(), reach_m);
  return hollow_m > 1.0 && open_sky_share(world, floor + (covered_m + kLookFromHeightM) * Vec3::UnitZ()) > 0.7;
}

std::optional<Vec3> sealed_pocket_around(const Scenario& scenario, const World& world, const Vec3& floor) {
  const Vec3 eye = floor + kLookFromHeightM * Vec3::UnitZ();
  if (!walled_in_amid_floor(scenario, world, eye)) return std::nullopt;
  const std::optional<Vec3> size = flooded_size(world, eye);
  const Vec3 whole = world.bounds().sizes();
  // What fills most of the world is a room with thick walls.
  return size && 3 * size->x() * size->y() < whole.x() * whole.y() ? size : std::nullopt;
}

}  // namespace myotis
