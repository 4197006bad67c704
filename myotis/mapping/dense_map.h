#pragma once

#include <deque>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "myotis/mapping/dense_submap.h"
#include "myotis/mapping/map_settings.h"

namespace myotis {

enum class Occupancy { kUnknown, kFree, kOccupied };

/// Where a ray left free space.
struct RayStop {
  Occupancy met = Occupancy::kUnknown;
  double distance_m = 0;
};

/// Probabilistic occupancy in sparse blocks. An occupied cell remembers where its returns fell, and only rays that pass
/// through that very spot count against it: so a thin rod stays, while dust and things that moved on fade.
/// It also remembers what was seen under each anchor, as a submap that can be moved.
class DenseMap {
 public:
  /// Where a submap lies.
  struct Footprint {
    std::vector<BlockIndex> blocks;
    Box extent;
  };

  explicit DenseMap(const DenseMapSettings& settings);

  /// Adds one reading of a sensor at `origin`. Returns beyond `hit_range_m` only clear the space before them.
  /// Gives the returns that appeared amid open space: thin things, moving things and noise.
  std::vector<Vec3f> insert(const Vec3& origin, std::span<const Vec3f> returns, double hit_range_m);
  std::vector<Vec3f> insert(const Vec3& origin, std::span<const Vec3f> returns) {
    return insert(origin, returns, settings_.hit_range_m);
  }

  /// Marks the unknown cells within a ball as free: the space that the vehicle itself takes up.
  void reveal(const Vec3& centre, double radius_m);

  /// Makes the occupied cells within a ball unknown again.
  void forget_occupied(const Vec3& centre, double radius_m);

  /// From now on, keeps nearby returns within the ball at a quarter of the cell size. The oldest refinements lapse.
  void refine(const Vec3& centre, double radius_m);

  Occupancy at(const Vec3& point) const;
  /// The first cell that is not free along the unit vector `direction`, if there is one within `range_m`.
  std::optional<RayStop> cast(const Vec3& origin, const Vec3& direction, double range_m) const;
  /// Whether all cells from `a` to `b` are free.
  bool in_sight(const Vec3& a, const Vec3& b) const;

  /// Appends the best known surface points of a block: one for each occupied cell, and several where it is refined.
  void append_surface(const BlockIndex& index, std::vector<Vec3f>& points) const;
  /// The mean of an occupied cell's returns.
  Vec3f hit_point(const BlockIndex& index, const DenseBlock& block, int slot) const;

  /// Null where nothing is known.
  const DenseBlock* block(const BlockIndex& index) const {
    const auto found = blocks_.find(index);
    return found == blocks_.end() ? nullptr : found->second.get();
  }
  /// All blocks, in order.
  std::vector<BlockIndex> block_indices() const;

  /// Readings from now on belong to that anchor, which must be the newest.
  void set_anchor(AnchorId anchor) { anchor_ = anchor; }
  /// The anchor under which the place was last seen; the newest if it never was.
  AnchorId anchor_at(const Vec3& point) const;
  const Footprint& footprint(AnchorId anchor) const;
  DenseSubmap submap(AnchorId anchor) const;
  /// Its cells go back to what other anchors saw of them.
  void erase_submap(AnchorId anchor);
  /// For an anchor that has none in this map. What later anchors saw prevails.
  void add_submap(const DenseSubmap& submap, const Pose& T_map_submap);

  double cell_m() const { return settings_.cell_m; }
  double free_range_m() const { return settings_.free_range_m; }
  double block_m() const { return settings_.cell_m * kBlockSide; }
  Vec3 centre_of(const CellIndex& cell) const { return (cell.corner().array() + 0.5) * cell_m(); }
  /// Grows with every change.
  std::uint32_t revision() const { return revision_; }

 private:
  class Insertion;

  DenseBlock& block_to_write(const BlockIndex& index);
  /// Its last share is the present anchor's.
  DenseBlock& block_to_observe(const BlockIndex& index);
  void note_share(AnchorId anchor, const BlockIndex& index);
  /// A revealed cell moves the border with the unknown in the blocks around it too.
  void revise_around(const BlockIndex& index);
  int fine_count(const CellIndex& part) const;
  void append_refined(const CellIndex& cell, const FineCounts& counts, std::vector<Vec3f>& points) const;

  DenseMapSettings settings_;
  double cells_per_metre_;
  GridTable<BlockIndex, std::unique_ptr<DenseBlock>> blocks_;
  std::deque<BlockIndex> refined_;
  AnchorId anchor_ = 0;
  std::map<AnchorId, Footprint> footprints_;
  std::uint32_t revision_ = 0;
  /// An insertion's direct table of the blocks around the sensor; all null between insertions.
  std::vector<DenseBlock*> window_;
};

}  // namespace myotis
