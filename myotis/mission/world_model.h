#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "myotis/artifacts/hypothesis_filter.h"
#include "myotis/mapping/land_map.h"
#include "myotis/mapping/map_record.h"
#include "myotis/mapping/mover_tracker.h"
#include "myotis/mapping/submap_mover.h"
#include "myotis/mission/percepts.h"
#include "myotis/mission/uav_config.h"
#include "myotis/search/search_maps.h"
#include "myotis/sensing/airframe_mask.h"

namespace myotis {

enum class FloorGrade {
  kUnknown,
  kUnsafe,
  /// Flat under the vehicle itself, but steep or with no room to spare.
  kMarginal,
  kSafe
};

/// The downward camera's judgement of the floor.
struct FloorView {
  /// When it was made.
  Time time;
  FloorGrade grade = FloorGrade::kUnknown;
  /// On the floor; not set if the grade is unknown.
  Vec3 position = Vec3::Zero();

  bool is_at_least(FloorGrade needed) const { return grade >= needed; }
};

/// The LiDAR's unfiltered returns, in which fog can be told from rock.
struct FogView {
  Vec3 origin;
  std::vector<Vec3f> returns;
};

/// All that the UAV has learnt of the world from its own sensors. It is all in `odom`.
class WorldModel {
 public:
  explicit WorldModel(const UavConfig& config);

  /// Give it the poses first: they place the images. An image from before the last 2 s of them is ignored.
  void add(const ControlStatus& control, bool airborne);
  /// Returns near `teammates` stay out of the map.
  void add(LocalizedScan scan, std::span<const Vec3> teammates);
  void add(DepthImage image, std::span<const Vec3> teammates);
  void add(const PicturedFrame& seen);
  /// Brings the maps that derive from the dense one up to date.
  void update_around(const Vec3& position);
  /// Maps the narrow places along `way` more finely from now on, and the surroundings of a frontier that is at hand.
  void refine_along(std::span<const Vec3> way, const std::optional<Vec3>& frontier);
  /// Takes a new solution, and moves the maps with it. Whoever else keeps places must apply the same moves.
  AnchorMoves follow(Anchors anchors);

  /// A place in the maps, tied to the anchor under which it was last seen.
  Anchored anchored(const Vec3& position) const { return {position, dense.anchor_at(position)}; }
  /// The dense map and the facets have followed their anchors within this distance of the UAV.
  double settled_radius_m() const;
  SearchMaps search_maps(const KeepOuts& keep_outs) const {
    return {spheres, facets, visits, config_.rig.colour_cameras, keep_outs, &fog, &blank_view};
  }
  /// From `position` down to whatever is not known to be free.
  double free_height_m(const Vec3& position) const;
  /// Unknown unless the camera has judged it just now.
  FloorView floor_below(Time now) const;
  /// In the world frame, each part placed by its own anchor.
  MapRecord record() const;

  Anchoring anchoring;
  DenseMap dense;
  ObstacleField field;
  SphereMap spheres;
  FacetMap facets;
  LandMap landing_spots;
  LandMap marginal_spots;
  VisitTree visits;
  MoverTracker movers;
  HypothesisFilter artifacts;
  FogMap fog;
  BlankView blank_view;
  bool lidar_in_fog = false;
  /// In fog that shows nothing of what is solid.
  bool lidar_blinded = false;
  /// Nothing unless the latest scan has fog in it.
  std::optional<FogView> fog_view;
  int degenerate_scans = 0;
  /// The middle of the latest scan's returns from each of the `teammates` that were given with it.
  std::vector<std::optional<Vec3>> teammates_seen;

 private:
  Pose pose_at(Time time) const;
  std::vector<std::optional<Vec3>> drop_teammates(std::vector<Vec3f>& points, std::span<const Vec3> teammates) const;
  void map_fog(LocalizedScan& scan);
  void place_bounds();
  void judge_floor(const DepthImage& image, const DepthCamera& camera, const Pose& T_world_body);

  const UavConfig& config_;
  SubmapMover submap_mover_{dense, facets};
  std::vector<AirframeMask> depth_masks_{config_.rig.depth_cameras.size(), AirframeMask(config_.rig.airframe.radius_m)};
  std::deque<TimedPose> poses_;
  std::vector<Vec3f> latest_scan_;
  FloorView floor_;
  /// Nothing that is sensed can be placed.
  bool pose_lost_ = false;
  /// Without the IMU, far returns would smear the map.
  bool poses_rough_ = false;
};

}  // namespace myotis
