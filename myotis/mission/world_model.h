#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "myotis/artifacts/hypothesis_filter.h"
#include "myotis/mapping/land_map.h"
#include "myotis/mapping/map_record.h"
#include "myotis/mapping/mover_tracker.h"
#include "myotis/mission/percepts.h"
#include "myotis/mission/uav_config.h"
#include "myotis/search/search_maps.h"

namespace myotis {

/// The downward camera's latest judgement of the floor.
struct FloorView {
  /// When it was made.
  Time time;
  LandingSpot spot;
};

/// The LiDAR's unfiltered returns, in which fog can be told from rock.
struct FogView {
  Vec3 origin;
  std::vector<Vec3f> returns;
};

/// All that the UAV has learnt of the world from its own sensors.
class WorldModel {
 public:
  explicit WorldModel(const UavConfig& config);

  /// Give it the poses first: they place the images. An image from before the last 2 s of them is ignored.
  void add(const ControlStatus& control, bool airborne);
  /// Returns near `teammates` stay out of the map.
  void add(LocalizedScan scan, std::span<const Vec3> teammates);
  void add(const DepthImage& image, std::span<const Vec3> teammates);
  void add(const PicturedFrame& seen);
  /// Brings the maps that derive from the dense one up to date.
  void update_around(const Vec3& position);

  SearchMaps search_maps(const KeepOuts& keep_outs) const {
    return {spheres, facets, visits, config_.rig.colour_cameras, keep_outs};
  }
  /// From `position` down to whatever is not known to be free.
  double free_height_m(const Vec3& position) const;
  /// The floor's verdict, if the camera has given one just now.
  std::optional<LandingSpot> floor_below(Time now) const;
  std::optional<Vec3> safe_spot_below(Time now) const;
  MapRecord record() const;

  DenseMap dense;
  ObstacleField field;
  SphereMap spheres;
  FacetMap facets;
  LandMap landing_spots;
  VisitTree visits;
  MoverTracker movers;
  HypothesisFilter artifacts;
  FloorView floor;
  bool lidar_in_fog = false;
  /// Nothing unless the latest scan has fog in it.
  std::optional<FogView> fog_view;
  int degenerate_scans = 0;

 private:
  Pose pose_at(Time time) const;

  const UavConfig& config_;
  std::deque<TimedPose> poses_;
  std::vector<Vec3f> latest_scan_;
  /// Without the IMU, far returns would smear the map.
  bool poses_rough_ = false;
};

}  // namespace myotis
