#include "myotis/briefing/terrain.h"

namespace myotis {
namespace {

constexpr double kCentimetresPerM = 100;
/// The least upward share of a floor's normal.
constexpr double kLeastFloorNormalZ = 0.5;

void sort_and_thin(std::vector<TerrainIndex>& indices) {
  std::ranges::sort(indices);
  indices.erase(std::ranges::unique(indices).begin(), indices.end());
}

}  // namespace

Terrain::Terrain(const std::vector<PlacedPiece>& pieces) {
  std::vector<TerrainIndex> floors;
  for (const PlacedPiece& placed : pieces) {
    add_free_space(placed);
    for (std::size_t place = 0; place < placed.piece->voxels.size(); ++place) {
      if (placed.piece->voxels[place].is_surface()) add_surface(placed, place, floors);
    }
  }
  sort_and_thin(floors);
  sort_and_thin(appeared_);
  for (const TerrainIndex& floor : floors) {
    const std::optional<Foothold> found = footing_on(floor);
    if (!found) continue;
    footings_[above(floor)] = *found;
    footing_order_.push_back(above(floor));
  }
}

Terrain::ChunkIndex Terrain::chunk_of(const TerrainIndex& index) {
  return {index.x >> kChunkBits, index.y >> kChunkBits, index.z >> kChunkBits};
}

std::size_t Terrain::place_in_chunk(const TerrainIndex& index) {
  constexpr int kMask = (1 << kChunkBits) - 1;
  return (index.x & kMask) | ((index.y & kMask) | (index.z & kMask) << kChunkBits) << kChunkBits;
}

const Terrain::Cell& Terrain::at(const TerrainIndex& index) const {
  static constexpr Cell kUnknown;
  const auto found = chunks_.find(chunk_of(index));
  return found == chunks_.end() ? kUnknown : (*found->second)[place_in_chunk(index)];
}

Terrain::Cell& Terrain::cell_to_write(const TerrainIndex& index) {
  std::unique_ptr<Chunk>& chunk = chunks_[chunk_of(index)];
  if (!chunk) chunk = std::make_unique<Chunk>();
  return (*chunk)[place_in_chunk(index)];
}

Vec3 Terrain::surface_point(const TerrainIndex& index) const {
  const auto& [x, y, z] = at(index).offset_cm;
  return centre_of(index) + Vec3(x, y, z) / kCentimetresPerM;
}

void Terrain::add_free_space(const PlacedPiece& placed) {
  const WallPiece& piece = *placed.piece;
  const Pose T_piece_world = placed.T_world_piece.inverse();
  const Box extent = placed.extent();
  for_each_index_near<TerrainIndex>(
      extent.center(), extent.sizes().maxCoeff() / 2, 1 / kVoxelM, [&](const auto& index) {
        const Vec3 point = T_piece_world * centre_of(index);
        const auto source = VoxelIndex::containing(point, 1 / piece.voxel_m);
        const Voxel voxel = piece.at(source);
        const bool before_surface =
            voxel.is_surface() &&
            VoxelIndex::towards(voxel.facing).corner().dot(point - piece.point_of(piece.place_of(source))) > 0;
        if (!voxel.is_free() && !before_surface) return;
        Cell& cell = cell_to_write(index);
        if (cell.kind == Voxel::Kind::kUnknown) cell.kind = Voxel::Kind::kFree;
      });
}

void Terrain::add_surface(const PlacedPiece& placed, std::size_t place, std::vector<TerrainIndex>& floors) {
  const WallPiece& piece = *placed.piece;
  const Voxel& voxel = piece.voxels[place];
  const Vec3 middle = piece.point_of(place);
  const bool is_floor = (placed.T_world_piece.linear() * piece.normal_of(place)).z() >= kLeastFloorNormalZ;
  // Samples half a voxel apart leave no hole, however the two grids lie.
  const int samples = static_cast<int>(std::lround(std::max(2 * piece.voxel_m / kVoxelM, 2.0)));
  const int axis = voxel.facing / 2;
  for (int sample = 0; sample < samples * samples; ++sample) {
    const auto [row, column] = std::div(sample, samples);
    Vec3 in_piece = middle;
    in_piece[(axis + 1) % 3] += piece.voxel_m * ((row + 0.5) / samples - 0.5);
    in_piece[(axis + 2) % 3] += piece.voxel_m * ((column + 0.5) / samples - 0.5);
    const Vec3 point = placed.T_world_piece * in_piece;
    const TerrainIndex index = index_of(point);
    Cell& cell = cell_to_write(index);
    cell.kind = Voxel::Kind::kSurface;
    if (voxel.appeared) appeared_.push_back(index);
    if (cell.is_floor && !is_floor) continue;
    if (is_floor && !cell.is_floor) floors.push_back(index);
    cell.searched = voxel.searched || (cell.is_floor && cell.searched);
    cell.is_floor = is_floor;
    const Vec3 offset_cm = kCentimetresPerM * (point - centre_of(index));
    for (int i = 0; i < 3; ++i) cell.offset_cm[i] = static_cast<std::int8_t>(std::lround(offset_cm[i]));
  }
}

std::optional<Foothold> Terrain::footing_on(const TerrainIndex& floor) const {
  if (is_solid(above(floor)) || is_solid(above(floor, 2))) return std::nullopt;
  if (!is_free(above(floor)) && !is_free(above(floor, 2))) return std::nullopt;
  Foothold found{surface_point(floor).z(), kFarM, at(floor).searched};
  for (int up = 1; up * kVoxelM < kFarM; ++up) {
    if (!is_solid(above(floor, up))) continue;
    found.headroom_m = surface_point(above(floor, up)).z() - found.floor_m;
    break;
  }
  return found.headroom_m >= kLeastHeadroomM ? std::optional(found) : std::nullopt;
}

const Foothold* Terrain::footing(const TerrainIndex& index) const {
  const auto found = footings_.find(index);
  return found == footings_.end() ? nullptr : &found->second;
}

double Terrain::room_along(const Vec3& origin, const Vec3& direction, double range_m) const {
  constexpr double kStepM = kVoxelM / 4;
  for (int step = 0; step * kStepM < range_m; ++step) {
    const TerrainIndex index = index_of(origin + step * kStepM * direction);
    if (is_solid(index)) return std::clamp((surface_point(index) - origin).dot(direction), 0.0, range_m);
  }
  return range_m;
}

}  // namespace myotis
