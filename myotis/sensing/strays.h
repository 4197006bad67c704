#pragma once

#include <cstdint>
#include <vector>

#include "myotis/sensing/range_image.h"

namespace myotis {

/// For each cell, whether it holds a return that no nearby ray supports.
std::vector<std::uint8_t> find_strays(const RangeImage& image, const Lidar& lidar);

}  // namespace myotis
