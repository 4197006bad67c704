#include "myotis/sim/generate/building.h"

#include <algorithm>

namespace myotis::worldgen {
namespace {

constexpr double kHalfWallM = 0.1;
constexpr double kSlabM = 0.3;

/// The box, with its extent along `axis` replaced.
Box spanning(Box box, int axis, double a, double b) {
  box.min()[axis] = std::min(a, b);
  box.max()[axis] = std::max(a, b);
  return box;
}

/// Adds a wall that faces along `axis`, all but the doorway.
void add_pierced_wall(const Box& wall, int axis, const Vec3& threshold, double width_m, Site& site) {
  const int along = 1 - axis;
  const double left = threshold[along] - width_m / 2;
  const double right = threshold[along] + width_m / 2;
  const double height_m = width_m < 2 ? 2.1 : 2.4;
  site.add_box(spanning(wall, along, wall.min()[along], left));
  site.add_box(spanning(wall, along, right, wall.max()[along]));
  const Box bay = spanning(wall, along, left, right);
  site.add_box(spanning(bay, 2, threshold.z() + height_m, wall.max().z()));
  if (wall.min().z() < threshold.z()) site.add_box(spanning(bay, 2, wall.min().z(), threshold.z()));
}

void add_shell(const Box& inside, const Vec3& entrance, Site& site) {
  const Box outside(inside.min().array() - kOuterWallM, inside.max().array() + kOuterWallM);
  for (int axis = 0; axis < 3; ++axis) {
    const Box near = spanning(outside, axis, outside.min()[axis], inside.min()[axis]);
    if (axis == 0) {
      add_pierced_wall(near, axis, entrance, 2, site);
    } else {
      site.add_box(spanning(near, 0, inside.min().x(), outside.max().x()));
    }
    const Box far = spanning(outside, axis, inside.max()[axis], outside.max()[axis]);
    site.add_box(axis == 0 ? far : spanning(far, 0, inside.min().x(), outside.max().x()));
  }
}

/// Adds a wall, a wall with a door, or the beam and pillar of an open hall. Notes the way through among `doors`.
void add_partition(const FloorPlan& plan, const FloorPlan::Partition& partition, std::vector<Vec3>& doors, Site& site,
                   Random& random) {
  const FloorPlan::Bay& bay = plan.bays[partition.bay];
  const Box face = bay.extent.intersection(plan.bays[partition.next_bay].extent);
  const Vec3 thickness(kHalfWallM, kHalfWallM, 0);
  const Box wall(face.min() - thickness, face.max() + thickness);
  const int along = 1 - partition.axis;
  switch (partition.kind) {
    case FloorPlan::Partition::Kind::kWall:
      return site.add_box(wall);
    case FloorPlan::Partition::Kind::kOpen:
      site.add_box(spanning(wall, 2, wall.max().z() - kSlabM - 0.3, wall.max().z()));
      if (bay.use == FloorPlan::Use::kRoom) {
        doors.emplace_back(face.min() + face.sizes()[along] / 4 * Vec3::Unit(along));
        site.add_beam(face.center() - Vec3(0, 0, FloorPlan::kStoreyM / 2),
                      face.center() + Vec3(0, 0, FloorPlan::kStoreyM / 2), 0.45);
      }
      return;
    case FloorPlan::Partition::Kind::kDoor: {
      constexpr std::array kWidthsM{1.2, 1.2, 1.4, 1.6, 2.0};
      constexpr double kFromCornerM = 1.5;
      Vec3 threshold = face.min();
      threshold[along] += kFromCornerM + std::round(2 * random.uniform(0, face.sizes()[along] - 2 * kFromCornerM)) / 2;
      doors.push_back(threshold);
      return add_pierced_wall(wall, partition.axis, threshold, kWidthsM[random.index(kWidthsM.size())], site);
    }
  }
}

/// The landing by the door and, unless this is the top, two flights that turn about a wall at a half landing.
void add_stairs(const FloorPlan::Bay& bay, bool top, Site& site) {
  constexpr int kSteps = 10;
  constexpr double kTreadM = 0.28;
  constexpr double kLandingM = 2.1;
  constexpr double kRiseM = FloorPlan::kStoreyM / 2 / kSteps;
  const Box& well = bay.extent;
  const double door_y = bay.faces_north ? well.max().y() : well.min().y();
  const auto part = [&](const Box& side, double near_m, double far_m, double up_m) {
    const double inward = bay.faces_north ? -1 : 1;
    const double z = well.min().z() + up_m;
    return spanning(spanning(side, 1, door_y + inward * near_m, door_y + inward * far_m), 2, z - kSlabM, z);
  };
  if (bay.storey > 0) site.add_box(part(well, 0, kLandingM, 0));
  if (top) return;

  const double middle_x = well.center().x();
  const double turn_m = kLandingM + kSteps * kTreadM;
  for (int step = 0; step < kSteps; ++step) {
    const double run_m = step * kTreadM;
    const double up_m = (step + 1) * kRiseM;
    site.add_box(
        part(spanning(well, 0, well.min().x(), middle_x), kLandingM + run_m, kLandingM + run_m + kTreadM, up_m));
    site.add_box(part(spanning(well, 0, middle_x, well.max().x()), turn_m - run_m - kTreadM, turn_m - run_m,
                      FloorPlan::kStoreyM / 2 + up_m));
  }
  site.add_box(part(well, turn_m, well.sizes().y(), FloorPlan::kStoreyM / 2));
  const Box spine = part(spanning(well, 0, middle_x - kHalfWallM, middle_x + kHalfWallM), kLandingM, turn_m, 0);
  site.add_box(spanning(spine, 2, well.min().z(), well.max().z()));
}

/// Cabinets, benches, racks and crates along the room's sides, clear of its doors.
void furnish(const Box& room, const std::vector<Vec3>& doors, Site& site, Random& random) {
  // Depth, width and height.
  static const std::array<Vec3, 4> kFurnitureM{{{0.5, 1.0, 1.9}, {0.8, 1.8, 0.8}, {0.6, 2.4, 2.4}, {1.0, 1.2, 1.1}}};
  constexpr double kDoorClearM = 1.7;
  for (int piece = 0; piece < 4; ++piece) {
    const Vec3& size = kFurnitureM[random.index(kFurnitureM.size())];
    const int axis = static_cast<int>(random.index(2));
    const int along = 1 - axis;
    const double start = random.uniform(room.min()[along], room.max()[along] - size.y());
    Box box = spanning(spanning(room, along, start, start + size.y()), 2, room.min().z(), room.min().z() + size.z());
    box = random.chance(0.5) ? spanning(box, axis, room.min()[axis], room.min()[axis] + size.x())
                             : spanning(box, axis, room.max()[axis] - size.x(), room.max()[axis]);
    if (std::ranges::none_of(doors, [&](const Vec3& door) { return box.exteriorDistance(door) < kDoorClearM; })) {
      site.add_box(box);
    }
  }
  for (int place = 0; place < 2; ++place) {
    const Vec3 share{random.uniform(0.15, 0.85), random.uniform(0.15, 0.85), 0};
    site.hiding_places.emplace_back(room.min() + share.cwiseProduct(room.sizes()));
  }
}

}  // namespace

void raise_building(FloorPlan plan, const Vec3& entrance, Site& site, Random& random) {
  Box inside;
  for (FloorPlan::Bay& bay : plan.bays) inside.extend(bay.extent.translate(entrance));
  inside.max().z() -= kSlabM;
  add_shell(inside, entrance, site);

  std::vector<Vec3> doors;
  for (const FloorPlan::Partition& partition : plan.partitions) add_partition(plan, partition, doors, site, random);

  for (const FloorPlan::Bay& bay : plan.bays) {
    const double floor_z = bay.extent.min().z();
    if (bay.use == FloorPlan::Use::kStairs) {
      add_stairs(bay, bay.storey + 1 == plan.storeys, site);
      continue;
    }
    if (bay.storey > 0) site.add_box(spanning(bay.extent, 2, floor_z - kSlabM, floor_z));
    if (bay.use == FloorPlan::Use::kRoom) furnish(bay.extent, doors, site, random);
  }
}

}  // namespace myotis::worldgen
