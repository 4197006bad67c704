#pragma once

#include <span>

#include "myotis/core/image.h"
#include "myotis/core/picture.h"
#include "myotis/core/readings.h"

namespace myotis {

/// A square around a box that lies within the image. Null if it cannot be made small enough.
Picture picture_around(const Eigen::AlignedBox2d& box_px, const RgbImage& image);

/// A copy with each detection's box, class and score drawn on it.
RgbImage with_boxes_drawn(const RgbImage& image, std::span<const Detection> detections);

}  // namespace myotis
