#pragma once

#include <compare>
#include <cstdint>
#include <optional>

#include "myotis/core/team.h"
#include "myotis/core/time.h"
#include "myotis/localization/plumb_line.h"
#include "myotis/registration/pose_correction.h"
#include "myotis/slam/match/place_descriptor.h"

// A submap's frame has its origin at the submap's anchor, and the axes of the odometry's map.
namespace myotis {

/// One unbroken run of one UAV's odometry, or one recording.
struct TrackId {
  NodeId owner = 0;
  /// In whole seconds. It tells the runs of a UAV that was restarted apart.
  std::uint32_t start_s = 0;

  auto operator<=>(const TrackId&) const = default;
};

/// Its submaps are the pieces of a prior scan, and their frame is the world's.
inline constexpr TrackId kSiteTrack{kBaseId, 0};

struct SubmapId {
  TrackId track;
  std::uint32_t index = 0;

  auto operator<=>(const SubmapId&) const = default;
};

/// A pose's covariance, in few enough numbers for the radio.
struct PoseDoubt {
  /// About z, and about the worst of the other axes.
  double heading_sigma = 0;
  double tilt_sigma = 0;
  double shift_sigma_m = 0;
  /// One more sigma of shift, along the worst direction.
  Vec3 slide_m = Vec3::Zero();

  static PoseDoubt of(const PoseMatrix& covariance);
  PoseMatrix covariance() const;
};

/// All that the team's graph needs of a submap, and enough to tell whether its geometry is worth asking for.
struct SubmapSummary {
  Time time;
  /// In the map's frame. The first of a track lies where the UAV was told that it starts.
  Vec3 anchor = Vec3::Zero();
  /// For that first one: how wrong the telling may be. Without it, the track floats until a closure joins it to
  /// another.
  std::optional<PoseDoubt> start;
  /// The middle of its stretch of the way.
  Vec3 centre = Vec3::Zero();
  /// Of the next anchor, if this one is exact.
  PoseDoubt drift;
  /// As well as gravity and the start's heading were known at its end.
  Quat R_world_map = Quat::Identity();
  /// Over its stretch. It is empty without an IMU.
  PlumbLine plumb_line;
  PlaceDescriptor descriptor{};
};

struct Submap {
  SubmapSummary summary;
  Surfels surfels;
};

/// A verified match of two submaps.
struct Closure {
  /// The later one, whose owner found it.
  SubmapId finder;
  SubmapId found;
  Pose T_finder_found = Pose::Identity();
  /// In the finder's frame. `doubt` is that of a PoseCorrection about this point.
  Vec3 pivot = Vec3::Zero();
  PoseDoubt doubt;
};

/// A marker that a UAV has seen, and whose place was surveyed.
struct MarkerTie {
  SubmapId submap;
  Vec3 in_submap = Vec3::Zero();
  Vec3 in_world = Vec3::Zero();
  double sigma_m = 0;
};

}  // namespace myotis
