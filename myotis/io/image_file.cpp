#include "myotis/io/image_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "myotis/core/errors.h"
#include "myotis/io/geometry/number_stream.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

/// Zero if unknown.
struct ImageSides {
  double width = 0;
  double height = 0;
};

struct ImageHeader {
  std::string_view bytes;
  bool big_endian = false;

  /// Zero past the end.
  std::size_t at(std::size_t offset, std::size_t size) const {
    if (offset + size > bytes.size()) return 0;
    return static_cast<std::size_t>(binary_number(&bytes[offset], {'U', size}, big_endian));
  }
};

ImageSides image_sides(std::size_t width, std::size_t height) {
  return {static_cast<double>(width), static_cast<double>(height)};
}

ImageSides jpeg_sides(const ImageHeader& file) {
  for (std::size_t i = 2; (i = file.bytes.find('\xff', i)) != std::string_view::npos;) {
    const std::size_t marker = file.at(i + 1, 1);
    const bool starts_frame = (marker & 0xf0) == 0xc0 && marker != 0xc4 && marker != 0xc8 && marker != 0xcc;
    if (starts_frame) return image_sides(file.at(i + 7, 2), file.at(i + 5, 2));
    const bool has_length = marker > 1 && marker != 0xff && (marker < 0xd0 || marker > 0xd9);
    i += has_length ? 2 + file.at(i + 2, 2) : 1;
  }
  return {};
}

ImageSides tiff_sides(const ImageHeader& file) {
  constexpr std::size_t kWidthTag = 256;
  constexpr std::size_t kHeightTag = 257;
  constexpr std::size_t kShortType = 3;
  const std::size_t directory = file.at(4, 4);
  std::size_t width = 0;
  std::size_t height = 0;
  for (std::size_t i = 0; i < file.at(directory, 2); ++i) {
    const std::size_t entry = directory + 2 + 12 * i;
    const std::size_t value = file.at(entry + 8, file.at(entry + 2, 2) == kShortType ? 2 : 4);
    if (file.at(entry, 2) == kWidthTag) width = std::max(width, value);
    if (file.at(entry, 2) == kHeightTag) height = std::max(height, value);
  }
  return image_sides(width, height);
}

ImageSides webp_sides(const ImageHeader& file) {
  constexpr std::size_t k14Bits = 0x3fff;
  const std::size_t kind = file.at(15, 1);
  if (kind == 'X') return image_sides(file.at(24, 3) + 1, file.at(27, 3) + 1);
  if (kind == 'L') return image_sides((file.at(21, 4) & k14Bits) + 1, (file.at(21, 4) >> 14 & k14Bits) + 1);
  return image_sides(file.at(26, 2) & k14Bits, file.at(28, 2) & k14Bits);
}

ImageSides bmp_sides(const ImageHeader& file) {
  constexpr std::size_t kOldestHeaderBytes = 12;
  if (file.at(14, 4) == kOldestHeaderBytes) return image_sides(file.at(18, 2), file.at(20, 2));
  const double height = static_cast<std::int32_t>(file.at(22, 4));  // Negative if the top row comes first.
  return {static_cast<double>(file.at(18, 4)), std::abs(height)};
}

ImageSides pnm_sides(std::string_view bytes) {
  std::vector<std::string_view> words;
  for (bytes = bytes.substr(0, kMaxLineBytes); !bytes.empty() && words.size() < 3;) {
    std::string_view line = take_until(bytes, '\n');
    for (const std::string_view word : split_words(take_until(line, '#'))) words.push_back(word);
  }
  words.resize(3);
  return {parse_number(words[1]).value_or(0), parse_number(words[2]).value_or(0)};
}

ImageSides sides_in_header(std::string_view bytes) {
  const ImageHeader little{bytes, false};
  const ImageHeader big{bytes, true};
  if (bytes.starts_with("\x89PNG")) return image_sides(big.at(16, 4), big.at(20, 4));
  if (bytes.starts_with("\xff\xd8")) return jpeg_sides(big);
  if (bytes.starts_with("II*")) return tiff_sides(little);
  if (bytes.starts_with("MM") && big.at(2, 2) == '*') return tiff_sides(big);
  if (bytes.starts_with("RIFF") && bytes.substr(0, 15).ends_with("WEBPVP8")) return webp_sides(little);
  if (bytes.starts_with("BM")) return bmp_sides(little);
  if (bytes.starts_with('P') && big.at(1, 1) >= '1' && big.at(1, 1) <= '6') return pnm_sides(bytes);
  return {};
}

}  // namespace

std::string read_image_file(const std::filesystem::path& file) {
  std::string bytes = read_file_bytes(file);
  const auto [width, height] = sides_in_header(bytes);
  if (!(width >= 1 && height >= 1)) {
    throw InputError(file.string() + ": cannot be read as an image; give a PNG, JPEG, TIFF, WebP, BMP or PNM file");
  }
  if (width * height > kMaxImagePixels) {
    throw InputError(fmt::format("{}: is {}x{}, which is over {} million pixels; shrink it", file.string(), width,
                                 height, kMaxImagePixels / 1e6));
  }
  return bytes;
}

}  // namespace myotis
