#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "myotis/core/image.h"

namespace myotis {

/// The image in the bytes of a PNG, JPEG, TIFF, WebP, BMP or PNM file; nothing if they hold none.
std::optional<RgbImage> decode_image(std::string_view bytes);

std::string encode_png(const RgbImage& image);

}  // namespace myotis
