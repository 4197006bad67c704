#pragma once

#include <map>
#include <optional>
#include <vector>

#include "myotis/mapping/cost_field.h"
#include "myotis/search/search_maps.h"
#include "myotis/search/search_settings.h"

namespace myotis {

struct Viewpoint {
  enum class Kind { kFrontier, kSurface };

  int id = 0;
  Kind kind = Kind::kFrontier;
  Vec3 position = Vec3::Zero();
  /// Frontiers need none: the LiDAR sees all round.
  std::optional<double> heading;
  /// A frontier's share of unknown directions, or a surface viewpoint's facets.
  double gain = 0;
  /// I(ξ), lowered where the UAV has spent long.
  double value = 0;
  AnchorId anchor = 0;
};

/// The informative viewpoints: dense and fresh around the UAV, sparse elsewhere.
class ViewpointCache {
 public:
  static constexpr double kLocalRadiusM = 18;
  /// Viewpoints are added within the first, and judged again within this.
  static constexpr double kKeptFreshM = kLocalRadiusM + 2;

  ViewpointCache(const SearchSettings& settings, const SearchMaps& maps, std::uint64_t seed, Objective objective)
      : settings_(settings), maps_(maps), objective_(objective), random_(seed) {}

  /// Judges the viewpoints around `position` again, and adds new ones that `reach` can get to. `keep` is not thinned
  /// out in favour of a neighbour.
  void update(const Vec3& position, const CostField& reach, std::optional<int> keep);

  void remove(int id);
  /// Removes the viewpoints of that kind around a place, and admits none there again.
  void block(Viewpoint::Kind kind, const Vec3& place, double radius_m);
  /// Lifts such blocks within `area`.
  void unblock(const Cylinder& area);
  void follow(const AnchorMoves& moves);

  /// Null once it is gone.
  const Viewpoint* find(int id) const;
  std::vector<int> within(const Vec3& position, double radius_m) const { return index_.within(position, radius_m); }
  const std::map<int, Viewpoint>& all() const { return viewpoints_; }

 private:
  struct Block {
    Viewpoint::Kind kind;
    Vec3 place;
    double radius_m;
    AnchorId anchor;
  };

  /// Sets the gain, value and anchor. False if the viewpoint is unsafe, blocked, or has less than `share` of the least
  /// gain.
  bool judge(Viewpoint& viewpoint, double share);
  /// Whether the LiDAR has looked at that unknown place, now or before, and had nothing back.
  bool is_blank(const Vec3& place);
  bool is_blocked(const Viewpoint& viewpoint) const;
  /// Viewpoints of its kind that are near and in sight.
  std::vector<int> rivals_of(const Viewpoint& viewpoint, double radius_m) const;
  void offer(Viewpoint viewpoint, const CostField& reach, std::optional<int> keep);
  void sample_frontiers(const Vec3& position, const CostField& reach, std::optional<int> keep);
  void sample_surfaces(const Vec3& position, const CostField& reach, std::optional<int> keep);
  void thin_out(int id, std::optional<int> keep);

  SearchSettings settings_;
  SearchMaps maps_;
  Objective objective_;
  Random random_;
  std::map<int, Viewpoint> viewpoints_;
  PointIndex index_{8};
  std::vector<int> local_;
  std::vector<Block> blocks_;
  PointIndex block_index_{8};
  GridTable<GridIndex<BlankView>, bool> blank_;
  /// Where the UAV was at the last update.
  Vec3 position_ = Vec3::Zero();
  int next_id_ = 0;
};

}  // namespace myotis
