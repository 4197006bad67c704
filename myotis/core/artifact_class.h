#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "myotis/core/geometry.h"

namespace myotis {

/// The values cross the radio: add at the end only.
enum class ArtifactClass : std::uint8_t {
  kSurvivor,
  kBackpack,
  kCellphone,
  kDrill,
  kExtinguisher,
  kHelmet,
  kRope,
  kVent,
  kCube
};
inline constexpr std::size_t kArtifactClassCount = 9;

/// As written in files: "survivor".
std::string_view name_of(ArtifactClass kind);
std::optional<ArtifactClass> artifact_class_named(std::string_view name);

/// Length, width and height of an upright artifact.
Vec3 size_of(ArtifactClass kind);

}  // namespace myotis
