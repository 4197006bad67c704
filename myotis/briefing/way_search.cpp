#include "myotis/briefing/way_search.h"

#include <queue>

#include "myotis/briefing/floor_neighbours.h"

namespace myotis {
namespace {

// Costs are in metres of easy walking.
constexpr double kUprightM = 1.8;
constexpr double kStoopingM = 1.2;
constexpr double kStoopingFactor = 2;
constexpr double kCrawlingFactor = 6;
constexpr double kRiseFactor = 2;
constexpr double kScrambleCost = 30;
/// For a place with no floor around it at all; an edge has about half of it.
constexpr double kEdgeFactor = 4;
constexpr double kOffFloorFactor = 1e5;
/// Off the floor, beside a surface.
constexpr double kGrazingFactor = 1.5;

/// A way ends within the first of a goal, and for preference within the second.
constexpr double kArrivalM = 2.4;
constexpr double kBesideM = 1;
constexpr double kShortfallFactor = 4;
/// A goal lies on or in a surface of its own.
constexpr double kGoalRadiusM = 0.9;
/// A scramble begins and ends on floor with this many of its eight neighbours, and not on a rail or a wall's edge.
constexpr int kLeastSupport = 4;
/// The way starts amid floor, and not on a crate or in a puddle of stray returns.
constexpr int kLeastStartingSupport = 8;

class WaySearch {
 public:
  WaySearch(const Terrain& terrain, std::span<const Vec3> goals) : terrain_(terrain), arrivals_(goals.size()) {
    for (std::size_t goal = 0; goal < goals.size(); ++goal) mark_ends(goal, goals[goal]);
  }

  void run(const TerrainIndex& start) {
    reach(start, {0, start});
    while (!open_.empty() && !is_done(open_.top().first)) {
      const auto [cost, voxel] = open_.top();
      open_.pop();
      if (cost > visits_.at(voxel).cost) continue;
      note_arrivals(voxel, cost);
      if (terrain_.footing(voxel) != nullptr) walk_from(voxel, cost);
      leave_floor_from(voxel, cost);
    }
  }

  Way way_to(std::size_t goal, const Vec3& position) const {
    Way way{.arrives = arrivals_[goal].voxel.has_value()};
    TerrainIndex voxel = way.arrives ? *arrivals_[goal].voxel : nearest_on_foot(position);
    for (bool more = true; more;) {
      const Visit& visit = visits_.at(voxel);
      way.steps.push_back({voxel, visit.on_foot});
      more = visit.from != voxel;
      voxel = visit.from;
    }
    std::ranges::reverse(way.steps);
    return way;
  }

 private:
  struct Visit {
    double cost = 0;
    TerrainIndex from;
    bool on_foot = true;
  };
  struct Arrival {
    double cost = INFINITY;
    std::optional<TerrainIndex> voxel;
    bool has_ends = false;
  };
  using Open = std::pair<double, TerrainIndex>;

  void mark_ends(std::size_t goal, const Vec3& position) {
    for_each_index_near<TerrainIndex>(position, kArrivalM, 1 / Terrain::kVoxelM, [&](const TerrainIndex& voxel) {
      const bool is_footing = terrain_.footing(voxel) != nullptr;
      const Vec3 eye = Terrain::centre_of(is_footing ? above(voxel) : voxel);
      const double distance_m = (position - eye).norm();
      if (distance_m > kArrivalM || (!is_footing && !terrain_.is_free(voxel))) return;
      const double clear_m = distance_m - kGoalRadiusM;
      if (clear_m > 0 && terrain_.room_along(eye, (position - eye) / distance_m, clear_m) < clear_m) return;
      ends_[voxel].emplace_back(goal, kShortfallFactor * std::max(distance_m - kBesideM, 0.0) +
                                          (is_footing ? 0 : kOffFloorFactor * kArrivalM));
      arrivals_[goal].has_ends = true;
    });
  }

  bool is_done(double cost) const {
    // Every floor within walking distance is needed for a goal that has no way to it.
    return std::ranges::all_of(arrivals_, [&](const Arrival& one) {
      return cost >= (one.has_ends ? one.cost : kOffFloorFactor * Terrain::kVoxelM);
    });
  }

  void note_arrivals(const TerrainIndex& voxel, double cost) {
    const auto found = ends_.find(voxel);
    if (found == ends_.end()) return;
    for (const auto& [goal, shortfall] : found->second) {
      if (cost + shortfall < arrivals_[goal].cost) arrivals_[goal] = {cost + shortfall, voxel, true};
    }
  }

  void reach(const TerrainIndex& voxel, const Visit& visit) {
    const auto [found, is_new] = visits_.try_emplace(voxel, visit);
    if (!is_new && found->second.cost <= visit.cost) return;
    found.value() = visit;
    open_.emplace(visit.cost, voxel);
  }

  /// The cost of a metre there.
  double toil_at(const TerrainIndex& voxel) {
    const auto [found, is_new] = toils_.try_emplace(voxel, 0);
    if (!is_new) return found->second;
    const double headroom_m = terrain_.footing(voxel)->headroom_m;
    const double posture = headroom_m >= kUprightM ? 1 : headroom_m >= kStoopingM ? kStoopingFactor : kCrawlingFactor;
    int missing = 0;
    for (const TerrainIndex& step : kFloorSteps) {
      missing += static_cast<int>(!floor_beside(terrain_, voxel, step));
      missing += static_cast<int>(!floor_beside(terrain_, voxel, step + step, 2));
    }
    return found.value() = posture + kEdgeFactor * missing / (2 * kFloorSteps.size());
  }

  bool is_clear(const TerrainIndex& column, int from_z, int to_z) const {
    for (int z = from_z; z <= to_z; ++z) {
      if (terrain_.is_solid({column.x, column.y, z})) return false;
    }
    return true;
  }

  /// Whether a body fits over the higher floor, in both columns and round the corner between them.
  bool can_pass(const TerrainIndex& a, const TerrainIndex& b) const {
    const int top = std::max(a.z, b.z) + 1;
    return is_clear(a, a.z, top) && is_clear(b, b.z, top) && is_clear({a.x, b.y}, top, top) &&
           is_clear({b.x, a.y}, top, top);
  }

  void walk_from(const TerrainIndex& voxel, double cost) {
    constexpr int kMostVoxels = static_cast<int>(kHighestScrambleM / Terrain::kVoxelM) + 1;
    for (const TerrainIndex& step : kFloorSteps) {
      for (int up = -kMostVoxels; up <= kMostVoxels; ++up) {
        const TerrainIndex next = above(voxel + step, up);
        const Foothold* there = terrain_.footing(next);
        if (there == nullptr || !can_pass(voxel, next)) continue;
        const double rise_m = std::abs(there->floor_m - terrain_.footing(voxel)->floor_m);
        const bool scrambles = rise_m > kHighestStepM;
        if (rise_m > kHighestScrambleM) continue;
        if (scrambles && std::min(support_of(terrain_, voxel), support_of(terrain_, next)) < kLeastSupport) continue;
        const double walked = Terrain::kVoxelM * step.corner().norm() * toil_at(next);
        reach(next, {cost + walked + kRiseFactor * rise_m + (scrambles ? kScrambleCost : 0), voxel});
      }
    }
  }

  void leave_floor_from(const TerrainIndex& voxel, double cost) {
    for (int side = 0; side < Voxel::kSides; ++side) {
      const TerrainIndex next = voxel + TerrainIndex::towards(side);
      if (!terrain_.is_free(next) && terrain_.footing(next) == nullptr) continue;
      bool grazes = false;
      for (int other = 0; other < Voxel::kSides && !grazes; ++other) {
        grazes = terrain_.is_solid(next + TerrainIndex::towards(other));
      }
      reach(next, {cost + kOffFloorFactor * Terrain::kVoxelM * (grazes ? kGrazingFactor : 1), voxel, false});
    }
  }

  TerrainIndex nearest_on_foot(const Vec3& position) const {
    const auto distance_m = [&](const TerrainIndex& voxel) {
      const auto visit = visits_.find(voxel);
      const bool walked = visit != visits_.end() && visit->second.cost < kOffFloorFactor * Terrain::kVoxelM;
      return walked ? (Terrain::centre_of(voxel) - position).norm() : INFINITY;
    };
    return std::ranges::min(terrain_.footings(), {}, distance_m);
  }

  const Terrain& terrain_;
  std::vector<Arrival> arrivals_;
  /// The goals at which a voxel may end a way, each with the cost of what is left.
  GridTable<TerrainIndex, std::vector<std::pair<std::size_t, double>>> ends_;
  GridTable<TerrainIndex, Visit> visits_;
  GridTable<TerrainIndex, double> toils_;
  std::priority_queue<Open, std::vector<Open>, std::greater<>> open_;
};

}  // namespace

std::vector<Way> find_ways(const Terrain& terrain, const Vec3& entrance, std::span<const Vec3> goals) {
  std::vector<Way> ways(goals.size());
  if (terrain.footings().empty() || goals.empty()) return ways;
  const TerrainIndex start = std::ranges::min(terrain.footings(), {}, [&](const TerrainIndex& voxel) {
    return std::pair(support_of(terrain, voxel) < kLeastStartingSupport, (Terrain::centre_of(voxel) - entrance).norm());
  });
  WaySearch search(terrain, goals);
  search.run(start);
  for (std::size_t goal = 0; goal < goals.size(); ++goal) ways[goal] = search.way_to(goal, goals[goal]);
  return ways;
}

}  // namespace myotis
