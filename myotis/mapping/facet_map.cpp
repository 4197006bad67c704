#include "myotis/mapping/facet_map.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "myotis/core/artifact_class.h"

namespace myotis {
namespace {

/// A ball of this share of its range, halfway along, stands in for what a camera sees.
constexpr double kViewRadiusShare = 0.7;
/// The least upward share of a floor's normal.
constexpr float kFloorNormalZ = 0.6F;
/// Sight lines end this many cells before a facet, clear of the cells that hold it.
constexpr double kBeforeFacetCells = 1.8;
constexpr double kFacetUpdateRadiusM = 11;
/// Of the 16 cell faces that a whole facet has.
constexpr int kLeastFaces = 5;
constexpr double kLeastFacing = 0.12;

/// What a detector needs, with some to spare.
constexpr double kNoticedPixels = 10.5;
/// An artifact may lie anywhere on a facet, so one at the image's very edge does not count.
constexpr double kImageMargin = 1.12;

/// A facet that has been moved may turn up this many cells off, along its normal and in any direction.
constexpr double kMovedAlongCells = 1;
constexpr double kMovedAsideCells = 0.8;
/// The eighths of blocks.
using CornerIndex = GridIndex<struct CornerGrid>;

}  // namespace

double Facet::gain(Sighting sighting) const {
  constexpr std::array kFloorWorth{0.0, 0.5, 0.8, 1.0};
  constexpr std::array kWallWorth{0.0, 0.06, 0.06, 0.06};
  if (sighting <= seen) return 0;
  const auto& worth = normal.z() > kFloorNormalZ ? kFloorWorth : kWallWorth;
  return worth[static_cast<std::size_t>(sighting)] - worth[static_cast<std::size_t>(seen)];
}

Sighting Facet::sighting_by(const Camera& camera, const Pose& T_camera_world) const {
  const Vec3 seen_at = T_camera_world * position.cast<double>();
  if (!camera.project({kImageMargin * seen_at.x(), kImageMargin * seen_at.y(), seen_at.z()})) return Sighting::kNone;
  const double above_m = std::abs(seen_at.dot(T_camera_world.linear() * normal.cast<double>()));
  const auto shows = [&](ArtifactClass kind) {
    return least_length_px(size_of(kind), camera.focal_px, seen_at.z(), above_m) >= kNoticedPixels;
  };
  if (!shows(ArtifactClass::kDrill)) return shows(ArtifactClass::kBackpack) ? Sighting::kFar : Sighting::kNone;
  return shows(ArtifactClass::kCellphone) ? Sighting::kClose : Sighting::kNear;
}

double least_length_px(const Vec3& size_m, double focal_px, double depth_m, double above_m) {
  const double foreshortened_m = size_m.head<2>().maxCoeff() * std::min(above_m / depth_m, 1.0);
  const double upright_m = above_m < depth_m ? size_m.z() : 0;
  return std::max({size_m.head<2>().minCoeff(), foreshortened_m, upright_m}) * focal_px / depth_m;
}

void FacetMap::rebuild(const BlockIndex& index, const DenseBlock& block, Patch& patch) const {
  struct Sum {
    int faces = 0;
    Vec3f position = Vec3f::Zero();
    Vec3f normal = Vec3f::Zero();
  };
  std::array<CellSet, 6> exposed;
  for (int side = 0; side < 6; ++side) {
    const DenseBlock* next = map_.block(index + BlockIndex::towards(side));
    exposed[side] = block.occupied & block.free.beside(side, next != nullptr ? next->free : CellSet{});
  }
  std::array<Sum, kPlaces> sums;
  block.occupied.for_each([&](int slot) {
    const int corner = (slot >> 2 & 1) | (slot >> 4 & 2) | (slot >> 6 & 4);
    const Vec3f position = map_.hit_point(index, block, slot);
    Vec3f outwards = Vec3f::Zero();
    for (int side = 0; side < 6; ++side) {
      if (exposed[side].has(slot)) outwards[side / 2] += side % 2 == 0 ? -1 : 1;
    }
    for (int side = 0; side < 6; ++side) {
      // A cell that is open on both sides is no surface to lay anything on.
      if (!exposed[side].has(slot) || exposed[side ^ 1].has(slot)) continue;
      Sum& sum = sums[corner * 6 + side];
      sum = {sum.faces + 1, sum.position + position, sum.normal + outwards};
    }
  });

  patch.facets.clear();
  patch.places.clear();
  for (int place = 0; place < kPlaces; ++place) {
    const Sum& sum = sums[place];
    if (sum.faces < kLeastFaces) continue;
    patch.facets.push_back({sum.position / sum.faces, sum.normal.normalized(), patch.seen[place]});
    patch.places.push_back(place);
  }
  patch.revision = block.revision;
}

void FacetMap::update(const Vec3& position) {
  for_each_index_near<BlockIndex>(position, kFacetUpdateRadiusM, 1 / map_.block_m(), [&](const BlockIndex& index) {
    const DenseBlock* block = map_.block(index);
    if (block == nullptr || !block->hits) return;
    Patch& patch = patches_[index];
    if (patch.revision != block->revision) rebuild(index, *block, patch);
  });
}

bool FacetMap::is_visible(const Facet& facet, const Vec3& eye) const {
  const Vec3 position = facet.position.cast<double>();
  const Vec3 normal = facet.normal.cast<double>();
  return (eye - position).normalized().dot(normal) > kLeastFacing &&
         map_.in_sight(eye, position + normal * kBeforeFacetCells * map_.cell_m());
}

void FacetMap::observe(const Camera& camera, const Pose& T_world_body) {
  const Pose T_world_camera = T_world_body * camera.T_body_camera;
  const Pose T_camera_world = T_world_camera.inverse();
  const double range_m = size_of(ArtifactClass::kBackpack).z() * camera.focal_px / kNoticedPixels;
  const Vec3 middle = T_world_camera * Vec3(0, 0, range_m / 2);
  for_each_index_near<BlockIndex>(middle, kViewRadiusShare * range_m, 1 / map_.block_m(), [&](const BlockIndex& index) {
    const auto found = patches_.find(index);
    if (found == patches_.end()) return;
    Patch& patch = found.value();
    for (std::size_t i = 0; i < patch.facets.size(); ++i) {
      Facet& facet = patch.facets[i];
      if (facet.gain() == 0) continue;
      const Sighting sighting = facet.sighting_by(camera, T_camera_world);
      if (facet.gain(sighting) == 0 || !is_visible(facet, T_world_camera.translation())) continue;
      facet.seen = patch.seen[patch.places[i]] = sighting;
    }
  });
}

std::vector<Facet> FacetMap::within(const Vec3& centre, double radius_m) const {
  std::vector<Facet> found;
  for_each_index_near<BlockIndex>(centre, radius_m, 1 / map_.block_m(), [&](const BlockIndex& index) {
    const auto patch = patches_.find(index);
    if (patch == patches_.end()) return;
    for (const Facet& facet : patch->second.facets) {
      if ((facet.position.cast<double>() - centre).squaredNorm() <= square(radius_m)) found.push_back(facet);
    }
  });
  return found;
}

std::vector<Facet> FacetMap::all() const {
  std::vector<Facet> found;
  for (const BlockIndex& index : map_.block_indices()) {
    const auto patch = patches_.find(index);
    if (patch != patches_.end()) found.insert(found.end(), patch->second.facets.begin(), patch->second.facets.end());
  }
  return found;
}

double FacetMap::coverage() const {
  double all = 0;
  double seen = 0;
  for (const auto& entry : patches_) {
    for (const Facet& facet : entry.second.facets) {
      ++all;
      if (facet.seen != Sighting::kNone) ++seen;
    }
  }
  return all > 0 ? seen / all : 0;
}

std::vector<FacetSighting> FacetMap::sightings_in(std::span<const BlockIndex> blocks) const {
  std::vector<FacetSighting> found;
  for (const BlockIndex& index : blocks) {
    const auto entry = patches_.find(index);
    if (entry == patches_.end()) continue;
    const Patch& patch = entry->second;
    for (std::size_t i = 0; i < patch.facets.size(); ++i) {
      found.push_back({patch.facets[i].position, patch.places[i] % 6, patch.facets[i].seen});
    }
  }
  return found;
}

void FacetMap::forget_vanished(std::span<const BlockIndex> blocks) {
  for (const BlockIndex& index : blocks) {
    const auto entry = patches_.find(index);
    if (entry != patches_.end()) rebuild(index, *map_.block(index), entry.value());
  }
}

void FacetMap::add(std::span<const FacetSighting> sightings, const Pose& T_map_submap) {
  std::set<BlockIndex> touched;
  for (const FacetSighting& sighting : sightings) {
    const auto hand_on = [&](const CornerIndex& corner) {
      const BlockIndex index{corner.x >> 1, corner.y >> 1, corner.z >> 1};
      if (map_.block(index) == nullptr) return;
      const int place = ((corner.x & 1) | (corner.y & 1) << 1 | (corner.z & 1) << 2) * 6 + sighting.side;
      Sighting& seen = patches_[index].seen[place];
      seen = std::max(seen, sighting.seen);
      touched.insert(index);
    };
    const Vec3 position = T_map_submap * sighting.position.cast<double>();
    const Vec3 along = kMovedAlongCells * map_.cell_m() * CellIndex::towards(sighting.side).corner();
    for (const Vec3& end : {Vec3(position - along), Vec3(position + along)}) {
      for_each_index_near<CornerIndex>(end, kMovedAsideCells * map_.cell_m(), 2 / map_.block_m(), hand_on);
    }
  }
  for (const BlockIndex& index : touched) rebuild(index, *map_.block(index), patches_[index]);
}

}  // namespace myotis
