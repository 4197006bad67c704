#pragma once

#include <opencv2/core.hpp>

#include "myotis/core/image.h"

// For this room's sources only.
namespace myotis {

/// Shares the image's bytes, which must not be written through it.
inline cv::Mat view_of(const RgbImage& image) { return cv::Mat(image.bytes).reshape(3, image.height); }

inline RgbImage image_from(const cv::Mat& rgb) { return {rgb.cols, rgb.rows, {rgb.datastart, rgb.dataend}}; }

}  // namespace myotis
