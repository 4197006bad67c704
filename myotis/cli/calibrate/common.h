#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "myotis/calibration/checkerboard.h"
#include "myotis/calibration/view_outcome.h"
#include "myotis/core/errors.h"
#include "myotis/io/calibration/pose_file.h"

namespace myotis {

/// Reads "AxB", and gives NaNs for anything else.
Vec2 parse_dimensions(std::string_view text);
/// From the value of --corners. Throws InputError.
Checkerboard parse_checkerboard(const std::string& corners);

/// Runs `solve`, and names the data in its refusal.
auto naming_refusal(const std::string& data, const auto& solve) {
  try {
    return solve();
  } catch (const InputError& error) {
    throw InputError(data + ": " + error.what());
  }
}

/// The first of the files, and how many follow.
std::string name_of_files(const std::vector<std::string>& files);

void print_view_outcomes(const std::vector<std::filesystem::path>& photos, const std::vector<ViewOutcome>& views);

/// Prints the pose with its `evidence`, and writes both to `file`.
void deliver_pose(const Pose& pose, const PoseFrames& frames, const std::string& evidence, const std::string& file);

}  // namespace myotis
