#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace myotis {

/// A WebP file that shows one artifact, small enough for the radio. Null where there is none.
using Picture = std::shared_ptr<const std::vector<std::uint8_t>>;

inline constexpr std::size_t kMaxPictureBytes = 960;

}  // namespace myotis
