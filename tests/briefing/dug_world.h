#pragma once

#include "myotis/briefing/briefing.h"

namespace myotis {

/// Boxes of air dug out of rock, as a UAV whose grid lies askew would send them.
struct DugWorld {
  std::vector<Box> air;
  /// What has fallen into them since.
  Box rubble;
  Box unsearched;

  bool is_open(const Vec3& point) const {
    return !rubble.contains(point) && std::ranges::any_of(air, [&](const Box& box) { return box.contains(point); });
  }

  Knowledge with_survivor_at(const Vec3& position) const {
    constexpr double kSizeM = 6.4;
    const Pose T_world_grid = level_pose({0.13, 0.21, -1.57}, 0.03);
    Box extent;
    for (const Box& box : air) extent.extend(box.transformed(T_world_grid.inverse()));
    Knowledge known{.title = "dug", .entrance = {1, 0, 0.5}, .finds = {{.id = 1, .position = position}}};
    const VoxelIndex low = VoxelIndex::containing(Vec3(extent.min().array() - 0.5), 1 / kSizeM);
    const VoxelIndex high = VoxelIndex::containing(Vec3(extent.max().array() + 0.5), 1 / kSizeM);
    for (int x = low.x; x <= high.x; ++x) {
      for (int y = low.y; y <= high.y; ++y) {
        for (int z = low.z; z <= high.z; ++z) {
          const auto index = static_cast<std::uint32_t>(known.walls.documents.size());
          const WallPiece piece = piece_at(T_world_grid * Eigen::Translation3d(kSizeM * Vec3(x, y, z)));
          known.walls.documents.push_back(
              std::make_shared<Document>(Document{Topic::kFineWalls, 1, index, 1, to_wire(piece)}));
        }
      }
    }
    return known;
  }

 private:
  WallPiece piece_at(const Pose& T_world_piece) const {
    WallPiece piece{.T_world_piece = T_world_piece, .voxel_m = 0.4, .side = WallPiece::kFineSide};
    const Box reach = Box(Vec3::Constant(-1), Vec3::Constant(piece.size_m() + 1)).transformed(T_world_piece);
    DugWorld near{{}, rubble, unsearched};
    for (const Box& box : air) {
      if (box.intersects(reach)) near.air.push_back(box);
    }
    piece.voxels.resize(piece.side * piece.side * piece.side);
    for (std::size_t place = 0; place < piece.voxels.size() && !near.air.empty(); ++place) {
      const Vec3 centre = T_world_piece * Vec3(piece.voxel_m * (piece.index_of(place).corner().array() + 0.5));
      piece.voxels[place] = near.voxel_at(centre, T_world_piece.linear() * piece.voxel_m);
    }
    return piece;
  }

  /// The columns of `edges` are the voxel's.
  Voxel voxel_at(const Vec3& centre, const Mat3& edges) const {
    if (std::ranges::none_of(air, [&](const Box& box) { return box.squaredExteriorDistance(centre) < 0.1; })) return {};
    for (int axis = 2; axis >= 0; --axis) {
      const auto is_open_at = [&](int quarter) { return is_open(centre + (quarter / 4.0 - 0.5) * edges.col(axis)); };
      const bool opens_upwards = is_open_at(Voxel::kDepths);
      if (is_open_at(0) == opens_upwards) continue;
      std::uint8_t depth = 0;
      while (is_open_at(depth + 1) != opens_upwards) ++depth;
      return {Voxel::Kind::kSurface, static_cast<std::uint8_t>(2 * axis + (opens_upwards ? 1 : 0)), depth,
              !unsearched.contains(centre), !rubble.isEmpty() && rubble.exteriorDistance(centre) < 0.2};
    }
    return {is_open(centre) ? Voxel::Kind::kFree : Voxel::Kind::kUnknown};
  }
};

inline Box box_of(const Vec3& min, const Vec3& max) { return {min, max}; }

}  // namespace myotis
