#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// What a UAV must still know after a restart in the same mission.
struct SavedState {
  /// Then it no longer stands at its start.
  bool has_flown = false;
  Vec3 position = Vec3::Zero();
  /// From NetworkNode::take_memory(): its confirmed artifacts, among others.
  std::vector<std::uint8_t> network;
};

/// A fresh state if there is no file. Throws InputError if it is damaged or of a newer format.
SavedState read_saved_state(const std::filesystem::path& file);
/// After a power cut, the file holds this state or the one before. Throws std::system_error.
void write_saved_state(const std::filesystem::path& file, const SavedState& state);

}  // namespace myotis
