#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "myotis/core/camera.h"
#include "myotis/mapping/dense_map.h"

namespace myotis {

/// How well a camera has seen a surface, by the smallest artifact that it would have noticed there.
enum class Sighting : std::uint8_t { kNone, kFar, kNear, kClose };

/// A patch of surface, 4 cells on a side.
struct Facet {
  Vec3f position;
  Vec3f normal;
  Sighting seen = Sighting::kNone;

  /// What is left to gain from seeing it as `sighting`: 1 for a close look at unseen floor. Artifacts mostly lie on
  /// floors, so walls and ceilings are worth little, and only a first look.
  double gain(Sighting sighting = Sighting::kClose) const;
  /// The sighting that a camera would get if nothing hid the facet.
  Sighting sighting_by(const Camera& camera, const Pose& T_camera_world) const;
};

/// What is kept of a facet while the cells that it was made of are moved.
struct FacetSighting {
  Vec3f position;
  /// The way that it faces, as in GridIndex::towards.
  int side = 0;
  Sighting seen = Sighting::kNone;
};

/// How long an object looks, turned the least helpful way on a floor, to a camera `above_m` over that floor and
/// `depth_m` away along its axis.
double least_length_px(const Vec3& size_m, double focal_px, double depth_m, double above_m);

/// The mapped surfaces as oriented patches, each with how well the cameras have covered it.
class FacetMap {
 public:
  explicit FacetMap(const DenseMap& map) : map_(map) {}

  /// Rebuilds the facets around `position` from the dense map. Their sightings outlast changes of the surface.
  void update(const Vec3& position);
  /// Notes what a camera saw.
  void observe(const Camera& camera, const Pose& T_world_body);

  /// Whether the facet faces `eye` well enough, with nothing in between.
  bool is_visible(const Facet& facet, const Vec3& eye) const;
  std::vector<Facet> within(const Vec3& centre, double radius_m) const;
  /// In the order of the dense map's blocks.
  std::vector<Facet> all() const;
  /// The share of all facets that a camera has seen.
  double coverage() const;

  std::vector<FacetSighting> sightings_in(std::span<const BlockIndex> blocks) const;
  /// After a submap has left those blocks: drops the facets that it has taken along. Sightings stay, should it return.
  void forget_vanished(std::span<const BlockIndex> blocks);
  /// After a submap has arrived: builds its facets, and hands its sightings on to them.
  void add(std::span<const FacetSighting> sightings, const Pose& T_map_submap);

 private:
  /// A facet for each of a block's eight corners and six directions.
  static constexpr int kPlaces = 48;
  struct Patch {
    std::uint32_t revision = 0;
    std::vector<Facet> facets;
    std::vector<std::uint8_t> places;
    std::array<Sighting, kPlaces> seen{};
  };

  void rebuild(const BlockIndex& index, const DenseBlock& block, Patch& patch) const;

  const DenseMap& map_;
  GridTable<BlockIndex, Patch> patches_;
};

}  // namespace myotis
