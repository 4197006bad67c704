#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "myotis/calibration/checkerboard.h"
#include "myotis/calibration/survey.h"

// Each of these throws InputError.
namespace myotis {

struct CalibrationFiles {
  std::vector<std::filesystem::path> photos;
  std::vector<std::filesystem::path> clouds;
};

/// Sorts files by their extensions. A folder stands for its photographs and clouds, in the order of their names.
CalibrationFiles list_calibration_files(const std::vector<std::string>& files_and_folders);

/// All must have one size.
std::vector<BoardPhoto> read_board_photos(const std::vector<std::filesystem::path>& files, const Checkerboard& board);

/// A CSV file of x, y, z, measured_x, measured_y and measured_z.
std::vector<SurveyedPoint> read_survey_file(const std::filesystem::path& file);

}  // namespace myotis
