#include "myotis/briefing/foot_route.h"

#include <fmt/format.h>

#include "myotis/briefing/simplify.h"

namespace myotis {
namespace {

constexpr double kWaistM = 1;
/// The line is a running mean over this many steps to each side.
constexpr std::size_t kSmoothingSteps = 2;
constexpr double kLineToleranceM = 0.1;
/// A climb is steeper than this over the steps to each side, and gains at least so much.
constexpr double kLeastClimbSlope = 0.15;
constexpr std::size_t kSlopeSteps = 4;
constexpr double kLeastClimbM = 1;
/// Less floor than this between two stretches that cannot be walked is a ledge within one.
constexpr std::size_t kLedgeSteps = 6;
/// The corner in which a route begins, and the person at its end, are no narrow places on the way.
constexpr double kAtAnEndM = 1.5;

/// A way's steps, with what is worked out for each.
struct Walk {
  const Way& way;
  std::vector<Vec3> points;
  std::vector<double> floors_m;
  std::vector<double> along_m;

  std::size_t before(std::size_t i, std::size_t steps) const { return i - std::min(i, steps); }
  std::size_t after(std::size_t i, std::size_t steps) const { return std::min(i + steps, points.size() - 1); }

  FootRoute::Stretch stretch(FootRoute::Stretch::Kind kind, std::size_t first, std::size_t last) const {
    return {kind, along_m[first], along_m[last] - along_m[first], floors_m[last] - floors_m[first],
            simplified(std::span(points).subspan(first, last - first + 1), kLineToleranceM)};
  }
};

Walk walk_of(const Terrain& terrain, const Way& way) {
  Walk walk{way};
  for (const Way::Step& step : way.steps) {
    Vec3& point = walk.points.emplace_back(Terrain::centre_of(step.voxel));
    const Foothold* footing = terrain.footing(step.voxel);
    walk.floors_m.push_back(footing != nullptr ? footing->floor_m : point.z());
    if (footing != nullptr && step.on_foot) point.z() = footing->floor_m + std::min(kWaistM, footing->headroom_m / 2);
  }
  const std::vector<Vec3> rough = walk.points;
  for (std::size_t i = 0; i < rough.size(); ++i) {
    const std::size_t steps = std::min({kSmoothingSteps, i, rough.size() - 1 - i});
    Vec3 mean = Vec3::Zero();
    for (const Vec3& point : std::span(rough).subspan(i - steps, 2 * steps + 1)) mean += point / (2 * steps + 1);
    if (!terrain.is_solid(Terrain::index_of(mean))) walk.points[i] = mean;
    walk.along_m.push_back(i == 0 ? 0 : walk.along_m.back() + (walk.points[i] - walk.points[i - 1]).norm());
  }
  return walk;
}

/// The least of three directions across the way, which may not run square to the walls.
double width_at(const Terrain& terrain, const Walk& walk, std::size_t i) {
  const Vec3 ahead = walk.points[walk.after(i, kSmoothingSteps)] - walk.points[walk.before(i, kSmoothingSteps)];
  double width_m = Terrain::kFarM;
  for (const double turn_deg : {70, 90, 110}) {
    const double heading = std::atan2(ahead.y(), ahead.x()) + radians(turn_deg);
    const Vec3 across(std::cos(heading), std::sin(heading), 0);
    width_m =
        std::min(width_m, terrain.room_along(walk.points[i], across) + terrain.room_along(walk.points[i], -across));
  }
  return width_m;
}

void find_pinches(const Terrain& terrain, const Walk& walk, FootRoute& route) {
  for (std::size_t i = 0; i < walk.points.size(); ++i) {
    const Foothold* footing = terrain.footing(walk.way.steps[i].voxel);
    const double from_an_end_m = std::min(walk.along_m[i], route.length_m - walk.along_m[i]);
    const bool at_an_end = from_an_end_m < std::min(kAtAnEndM, route.length_m / 4);
    if (footing == nullptr || !walk.way.steps[i].on_foot || at_an_end) continue;
    const auto consider = [&](FootRoute::Pinch& pinch, double size_m) {
      if (size_m < pinch.size_m) pinch = {size_m, walk.along_m[i], walk.points[i]};
    };
    consider(route.lowest, footing->headroom_m);
    consider(route.narrowest, width_at(terrain, walk, i));
  }
}

/// Of the floor from `first` to `last`, all of which is walked.
void add_climbs(const Walk& walk, std::size_t first, std::size_t last, FootRoute& route) {
  const auto trend_at = [&](std::size_t i) {
    const std::size_t from = std::max(walk.before(i, kSlopeSteps), first);
    const std::size_t to = std::min(walk.after(i, kSlopeSteps), last);
    const double rise_m = walk.floors_m[to] - walk.floors_m[from];
    return std::abs(rise_m) <= kLeastClimbSlope * (walk.along_m[to] - walk.along_m[from]) ? 0 : rise_m > 0 ? 1 : -1;
  };
  for (std::size_t start = first, end = first; start < last; start = end) {
    bool scrambles = false;
    do {
      ++end;
      scrambles = scrambles || std::abs(walk.floors_m[end] - walk.floors_m[end - 1]) > kHighestStepM;
    } while (end < last && trend_at(end) == trend_at(start));
    const bool climbs = trend_at(start) != 0 && std::abs(walk.floors_m[end] - walk.floors_m[start]) >= kLeastClimbM;
    using enum FootRoute::Stretch::Kind;
    if (climbs || scrambles) route.stretches.push_back(walk.stretch(scrambles ? kScramble : kSlope, start, end));
  }
}

void find_stretches(const Walk& walk, FootRoute& route) {
  std::size_t walked_from = 0;
  for (std::size_t i = 1; i < walk.points.size(); ++i) {
    if (walk.way.steps[i].on_foot) continue;
    const std::size_t first = i - 1;
    for (std::size_t next = i; next <= walk.after(i, kLedgeSteps); ++next) {
      if (!walk.way.steps[next].on_foot) i = next;
    }
    add_climbs(walk, walked_from, first, route);
    using enum FootRoute::Stretch::Kind;
    const bool is_steep = std::abs(walk.floors_m[i] - walk.floors_m[first]) > kHighestScrambleM;
    route.stretches.push_back(walk.stretch(is_steep ? kShaft : kGap, first, i));
    walked_from = i;
  }
  add_climbs(walk, walked_from, walk.points.size() - 1, route);
}

}  // namespace

FootRoute measure_route(const Terrain& terrain, const Way& way) {
  if (way.steps.empty()) return {};
  const Walk walk = walk_of(terrain, way);
  FootRoute route{simplified(walk.points, kLineToleranceM), way.arrives, walk.along_m.back()};
  find_pinches(terrain, walk, route);
  find_stretches(walk, route);
  return route;
}

std::string describe(const FootRoute::Stretch& stretch) {
  const std::string rise = fmt::format("{:.1f} m {}", std::abs(stretch.rise_m), stretch.rise_m < 0 ? "down" : "up");
  switch (stretch.kind) {
    case FootRoute::Stretch::Kind::kSlope:
      return fmt::format("Slope or stairs: {} over {:.0f} m.", rise, stretch.length_m);
    case FootRoute::Stretch::Kind::kScramble:
      return fmt::format("Scramble, with a step of over half a metre: {} in all.", rise);
    case FootRoute::Stretch::Kind::kShaft:
      return fmt::format("Shaft or rock face: {}. It cannot be walked.", rise);
    case FootRoute::Stretch::Kind::kGap:
      break;
  }
  return fmt::format("{:.1f} m with no floor seen, or no room over it. It cannot be walked, as far as is known.",
                     stretch.length_m);
}

}  // namespace myotis
