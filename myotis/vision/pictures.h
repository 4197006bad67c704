#pragma once

#include <span>

#include "myotis/core/image.h"
#include "myotis/core/picture.h"
#include "myotis/core/readings.h"

// Pictures are brightened for a person's eye. Each is null if it cannot be made small enough for the radio.
namespace myotis {

/// A small WebP file of a box that lies within the image, and of little else.
Picture picture_around(const Eigen::AlignedBox2d& box_px, const RgbImage& image);
/// A JPEG file of the same with its surroundings, as sharp as the camera saw it.
Picture sharp_picture_around(const Eigen::AlignedBox2d& box_px, const RgbImage& image);
/// A JPEG file of all of it.
Picture photo_of(const RgbImage& image);

/// A copy with each detection's box, class and score drawn on it.
RgbImage with_boxes_drawn(const RgbImage& image, std::span<const Detection> detections);

}  // namespace myotis
