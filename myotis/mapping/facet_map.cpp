#include "myotis/mapping/facet_map.h"

namespace myotis {
namespace {

constexpr double kFacetUpdateRadiusM = 11;
/// Of the 16 cell faces that a whole facet has.
constexpr int kLeastFaces = 5;
constexpr double kLeastFacing = 0.12;

/// The sizes of a backpack, a drill and a phone, and the pixels that a detector needs with some to spare.
constexpr std::array kNoticedSizeM{0.47, 0.25, 0.15};
constexpr double kNoticedPixels = 10.5;

double sighting_range_m(const Camera& camera, std::size_t level) {
  return kNoticedSizeM[level] * camera.focal_px / kNoticedPixels;
}

}  // namespace

double Facet::gain(Sighting sighting) const {
  constexpr std::array kFloorWorth{0.0, 0.55, 0.9, 1.0};
  constexpr std::array kWallWorth{0.0, 0.06, 0.06, 0.06};
  if (sighting <= seen) return 0;
  const auto& worth = normal.z() > 0.6F ? kFloorWorth : kWallWorth;
  return worth[static_cast<std::size_t>(sighting)] - worth[static_cast<std::size_t>(seen)];
}

Sighting Facet::sighting_at(const Camera& camera, const Vec3& position) {
  if (!camera.project(position)) return Sighting::kNone;
  std::size_t level = 0;
  while (level < kNoticedSizeM.size() && position.z() <= sighting_range_m(camera, level)) ++level;
  return static_cast<Sighting>(level);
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
         map_.in_sight(eye, position + normal * 1.8 * map_.cell_m());
}

void FacetMap::observe(const Camera& camera, const Pose& T_world_body) {
  const Pose T_world_camera = T_world_body * camera.T_body_camera;
  const Pose T_camera_world = T_world_camera.inverse();
  const double range_m = sighting_range_m(camera, 0);
  const Vec3 middle = T_world_camera * Vec3(0, 0, range_m / 2);
  for_each_index_near<BlockIndex>(middle, 0.7 * range_m, 1 / map_.block_m(), [&](const BlockIndex& index) {
    const auto found = patches_.find(index);
    if (found == patches_.end()) return;
    Patch& patch = found.value();
    for (std::size_t i = 0; i < patch.facets.size(); ++i) {
      Facet& facet = patch.facets[i];
      if (facet.gain() == 0) continue;
      const Sighting sighting = Facet::sighting_at(camera, T_camera_world * facet.position.cast<double>());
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

}  // namespace myotis
