#include "myotis/sim/generate/floor_plan.h"

#include <algorithm>
#include <numeric>

namespace myotis::worldgen {
namespace {

using BayUse = FloorPlan::Use;
using PartitionKind = FloorPlan::Partition::Kind;

constexpr double kCorridorM = 3;
constexpr double kStairwellM = 4.5;
/// The way along one bay of corridor, into the rooms on both sides, and through their share of further doors.
constexpr double kWayPerColumnM = 19;

struct PlanGrid {
  int storeys;
  int rows;
  int columns;

  std::size_t index(int storey, int row, int column) const { return (storey * rows + row) * columns + column; }
  bool is_cross_corridor(int column) const { return rows > 3 && column % 6 == 3; }
  bool has_stairs(int column) const { return storeys > 1 && column % 6 == 1; }
};

PlanGrid grid_for(double length_m) {
  const int storeys = length_m < 70 ? 1 : length_m < 600 ? 2 : 3;
  const double columns_per_storey = length_m / kWayPerColumnM / storeys;
  const int corridors = std::max(1, static_cast<int>(std::lround(std::sqrt(columns_per_storey / 5))));
  return {storeys, 3 * corridors, std::max(1, static_cast<int>(std::lround(columns_per_storey / corridors)))};
}

double half_metres(double least_m, double most_m, Random& random) {
  return std::round(2 * random.uniform(least_m, most_m)) / 2;
}

std::vector<FloorPlan::Bay> lay_out_bays(const PlanGrid& grid, Random& random) {
  std::vector<double> x{0};
  for (int column = 0; column < grid.columns; ++column) {
    const double room_m = half_metres(5, 8.5, random);
    x.push_back(x.back() + (grid.is_cross_corridor(column) ? kCorridorM
                            : grid.has_stairs(column)      ? kStairwellM
                                                           : room_m));
  }
  std::vector<double> y{0};
  for (int row = 0; row < grid.rows; ++row)
    y.push_back(y.back() + (row % 3 == 1 ? kCorridorM : half_metres(7, 9, random)));

  const std::size_t entrance_row = 3 * random.index(grid.rows / 3) + 1;
  const auto entrance_storey = static_cast<double>(random.index(grid.storeys));
  const Vec3 entrance(0, y[entrance_row] + kCorridorM / 2, entrance_storey * FloorPlan::kStoreyM);
  const int stairs_side = random.chance(0.5) ? 0 : 2;

  std::vector<FloorPlan::Bay> bays;
  for (int storey = 0; storey < grid.storeys; ++storey) {
    for (int row = 0; row < grid.rows; ++row) {
      for (int column = 0; column < grid.columns; ++column) {
        const Vec3 low(x[column], y[row], storey * FloorPlan::kStoreyM);
        const Vec3 high(x[column + 1], y[row + 1], low.z() + FloorPlan::kStoreyM);
        BayUse use = row % 3 == 1 || grid.is_cross_corridor(column) ? BayUse::kCorridor : BayUse::kRoom;
        if (grid.has_stairs(column) && row % 6 == stairs_side) use = BayUse::kStairs;
        bays.push_back({Box(low - entrance, high - entrance), use, storey, row % 3 == 0});
      }
    }
  }
  return bays;
}

/// Which bays can be reached from each other.
class BayGroups {
 public:
  explicit BayGroups(std::size_t bays) : parent_(bays) { std::iota(parent_.begin(), parent_.end(), 0); }

  /// False if they were joined already.
  bool join(std::size_t a, std::size_t b) {
    a = root(a);
    b = root(b);
    parent_[a] = b;
    return a != b;
  }

 private:
  std::size_t root(std::size_t bay) {
    while (parent_[bay] != bay) bay = parent_[bay] = parent_[parent_[bay]];
    return bay;
  }

  std::vector<std::size_t> parent_;
};

/// What a partition is in any case. Its walls may get doors later.
PartitionKind first_kind(const FloorPlan::Bay& a, const FloorPlan::Bay& b, int axis, Random& random) {
  if (a.use == BayUse::kCorridor && b.use == BayUse::kCorridor) {
    return random.chance(0.12) ? PartitionKind::kDoor : PartitionKind::kOpen;
  }
  if (a.use == BayUse::kRoom && b.use == BayUse::kRoom) {
    return random.chance(0.25) ? PartitionKind::kOpen : PartitionKind::kWall;
  }
  const bool stairs = a.use == BayUse::kStairs || b.use == BayUse::kStairs;
  const bool corridor = a.use == BayUse::kCorridor || b.use == BayUse::kCorridor;
  return stairs && corridor && axis == 1 ? PartitionKind::kDoor : PartitionKind::kWall;
}

void add_partitions(const PlanGrid& grid, FloorPlan& plan, Random& random) {
  const auto add = [&](std::size_t bay, std::size_t next_bay, int axis) {
    plan.partitions.push_back({bay, next_bay, axis, first_kind(plan.bays[bay], plan.bays[next_bay], axis, random)});
  };
  for (int storey = 0; storey < grid.storeys; ++storey) {
    for (int row = 0; row < grid.rows; ++row) {
      for (int column = 0; column < grid.columns; ++column) {
        const std::size_t bay = grid.index(storey, row, column);
        if (column + 1 < grid.columns) add(bay, grid.index(storey, row, column + 1), 0);
        if (row + 1 < grid.rows) add(bay, grid.index(storey, row + 1, column), 1);
      }
    }
  }
}

/// A random spanning tree of doors, most of them on corridors, and some more doors that make loops.
void add_doors(FloorPlan& plan, Random& random) {
  BayGroups groups(plan.bays.size());
  std::vector<std::pair<double, std::size_t>> walls;
  for (std::size_t i = 0; i < plan.partitions.size(); ++i) {
    const FloorPlan::Partition& partition = plan.partitions[i];
    const BayUse a = plan.bays[partition.bay].use;
    const BayUse b = plan.bays[partition.next_bay].use;
    if (partition.kind != PartitionKind::kWall) {
      groups.join(partition.bay, partition.next_bay);
    } else if (a != BayUse::kStairs && b != BayUse::kStairs) {
      walls.emplace_back(random.uniform() + (a == b ? 0.5 : 0), i);
    }
  }
  std::ranges::sort(walls);
  int spare_walls = 0;
  for (const auto& [order, i] : walls) {
    FloorPlan::Partition& partition = plan.partitions[i];
    if (groups.join(partition.bay, partition.next_bay) || spare_walls++ % 4 == 0) partition.kind = PartitionKind::kDoor;
  }
}

}  // namespace

FloorPlan plan_floors(double length_m, Random& random) {
  const PlanGrid grid = grid_for(length_m);
  FloorPlan plan{.storeys = grid.storeys, .bays = lay_out_bays(grid, random)};
  add_partitions(grid, plan, random);
  add_doors(plan, random);
  return plan;
}

}  // namespace myotis::worldgen
