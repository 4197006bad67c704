#pragma once

#include <functional>
#include <optional>
#include <span>

#include "myotis/core/anchored.h"
#include "myotis/core/camera.h"
#include "myotis/core/picture.h"
#include "myotis/core/readings.h"

namespace myotis {

/// A detection placed in the frame of the UAV's maps.
struct LocatedDetection {
  ArtifactClass kind = ArtifactClass::kSurvivor;
  double score = 0;
  Vec3 position = Vec3::Zero();
  Mat3 covariance = Mat3::Identity();
  /// The camera's position.
  Vec3 seen_from = Vec3::Zero();
  /// 1 if an artifact of this class could fill the box at this range, falling to 0 where that is absurd.
  double size_fit = 1;
  Picture picture;
  AnchorId anchor = 0;
};

/// The first obstacle in the map along a unit `direction`, if any.
using MapRaycast = std::function<std::optional<Vec3>(const Vec3& origin, const Vec3& direction)>;

/// Places a box by the latest LiDAR points within it and, where those are too few, by rays into the map.
/// `T_world_body` is the pose at the frame's time. Nothing if the box is empty or not finite, or no surface is known
/// behind it.
std::optional<LocatedDetection> locate_detection(const Detection& detection, const Camera& camera,
                                                 const Pose& T_world_body, std::span<const Vec3f> lidar_points,
                                                 const MapRaycast& raycast);

}  // namespace myotis
