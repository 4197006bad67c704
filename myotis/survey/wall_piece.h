#pragma once

#include <cstdint>
#include <vector>

#include "myotis/comms/wire.h"
#include "myotis/mapping/grid_index.h"

namespace myotis {

using VoxelIndex = GridIndex<struct VoxelGrid>;

/// What a UAV knows of one small cube.
struct Voxel {
  enum class Kind : std::uint8_t { kUnknown, kFree, kSurface };
  static constexpr int kDepths = 4;
  static constexpr int kSides = 6;
  static constexpr std::uint8_t kUp = 5;

  Kind kind = Kind::kUnknown;
  // The rest is of a surface alone.
  /// The side on which it is open, as in GridIndex::towards().
  std::uint8_t facing = 0;
  /// Where it lies along that side's axis, from 0 to kDepths - 1.
  std::uint8_t depth = 0;
  /// A camera has seen it.
  bool searched = false;
  /// It stands where the same UAV had seen open space.
  bool appeared = false;

  bool is_free() const { return kind == Kind::kFree; }
  bool is_surface() const { return kind == Kind::kSurface; }
  bool operator==(const Voxel&) const = default;
};

/// A cube of a UAV's map, as it crosses the radio. Its frame has its origin at the cube's lowest corner.
struct WallPiece {
  static constexpr int kFineSide = 16;
  static constexpr int kCoarseSide = 8;

  Time time;
  /// The index of its UAV's anchor.
  int anchor = 0;
  Pose T_anchor_piece = Pose::Identity();
  /// As the UAV believed at `time`.
  Pose T_world_piece = Pose::Identity();
  /// The UAV has met fog or smoke within it.
  bool foggy = false;
  double voxel_m = 0;
  int side = 0;
  /// By x, then y, then z.
  std::vector<Voxel> voxels;

  double size_m() const { return side * voxel_m; }
  bool contains(const VoxelIndex& at) const {
    return std::min({at.x, at.y, at.z}) >= 0 && std::max({at.x, at.y, at.z}) < side;
  }
  std::size_t place_of(const VoxelIndex& at) const { return at.x + side * (at.y + side * at.z); }
  VoxelIndex index_of(std::size_t place) const {
    const auto whole = static_cast<int>(place);
    return {whole % side, whole / side % side, whole / side / side};
  }
  /// Unknown outside the piece.
  Voxel at(const VoxelIndex& index) const { return contains(index) ? voxels[place_of(index)] : Voxel{}; }

  /// Of a surface's voxel, in the piece's frame. The normal points into free space.
  Vec3 point_of(std::size_t place) const;
  Vec3 normal_of(std::size_t place) const;
};

void transfer(Wire& wire, WallPiece& piece);

}  // namespace myotis
