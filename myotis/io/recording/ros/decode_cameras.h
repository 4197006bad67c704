#pragma once

#include "myotis/core/camera.h"
#include "myotis/core/image.h"
#include "myotis/core/readings.h"
#include "myotis/io/recording/bag/bag_file.h"

// What cameras and detectors publish. Decoders throw DamagedData; times are the stamps, and camera indices 0.
namespace myotis {

/// Image in rgb8, bgr8, rgba8, bgra8, mono8 or YUV 4:2:2.
CameraImage decode_colour_image(const BagMessage& message);

/// A rectified Image in 16UC1 (mm) or 32FC1 (m), as `wanted` would have seen it from the same place. Without `source`,
/// the camera that took it, it is taken to have the field of view of `wanted`.
DepthImage decode_depth_image(const BagMessage& message, const std::optional<Camera>& source, const Camera& wanted);

/// All of a Camera but its pose. Only a plumb_bob lens can be kept; any other model throws unless `rectified`, which
/// takes the projection of the rectified image instead.
Camera decode_camera_info(const BagMessage& message, bool rectified);

/// vision_msgs 4's Detection2DArray. A box counts as its likeliest class, and is left out if that is no artifact.
DetectionFrame decode_detections(const BagMessage& message);

}  // namespace myotis
