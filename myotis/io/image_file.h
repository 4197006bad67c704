#pragma once

#include <filesystem>
#include <string>

namespace myotis {

/// The bytes of a PNG, JPEG, TIFF, WebP, BMP or PNM file whose header promises no more than kMaxImagePixels. Throws
/// InputError. OpenCV would unpack gigabytes from a small file before its caller could object.
std::string read_image_file(const std::filesystem::path& file);

}  // namespace myotis
