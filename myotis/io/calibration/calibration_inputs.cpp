#include "myotis/io/calibration/calibration_inputs.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/core/errors.h"
#include "myotis/io/calibration/number_list.h"
#include "myotis/io/csv_file.h"
#include "myotis/io/image_file.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

bool has_extension(const std::filesystem::path& file, std::initializer_list<std::string_view> extensions) {
  return std::ranges::count(extensions, lower_case(file.extension().string())) > 0;
}

bool is_scan_file(const std::filesystem::path& file) { return has_extension(file, {".pcd", ".ply"}); }

void add_folder_content(const std::filesystem::path& folder, CalibrationFiles& files) {
  std::error_code error;
  std::vector<std::filesystem::path> content(std::filesystem::directory_iterator(folder, error), {});
  if (error)
    throw InputError(fmt::format("{}: cannot be read ({}); correct the path", folder.string(), error.message()));
  std::ranges::sort(content);
  for (const std::filesystem::path& file : content) {
    if (file.filename().string().starts_with('.')) continue;
    if (is_scan_file(file)) files.clouds.push_back(file);
    if (has_extension(file, {".png", ".jpg", ".jpeg", ".bmp", ".pgm", ".ppm", ".tif", ".tiff", ".webp"})) {
      files.photos.push_back(file);
    }
  }
}

}  // namespace

CalibrationFiles list_calibration_files(const std::vector<std::string>& files_and_folders) {
  CalibrationFiles files;
  for (const std::string& path : files_and_folders) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) {
      add_folder_content(path, files);
    } else {
      (is_scan_file(path) ? files.clouds : files.photos).emplace_back(path);
    }
  }
  if (files.photos.empty()) {
    throw InputError(fmt::format("{}: no photographs; give PNG or JPEG files, or a folder of them",
                                 fmt::join(files_and_folders, ", ")));
  }
  return files;
}

std::vector<BoardPhoto> read_board_photos(const std::vector<std::filesystem::path>& files, const Checkerboard& board) {
  std::vector<BoardPhoto> photos;
  for (const std::filesystem::path& file : files) {
    const std::optional<BoardPhoto> photo = find_board_in_photo(read_image_file(file), board);
    if (!photo) throw InputError(fmt::format("{}: cannot be read as an image; save it as PNG or JPEG", file.string()));
    photos.push_back(*photo);
    if (photo->width != photos[0].width || photo->height != photos[0].height) {
      throw InputError(fmt::format("{}: is {}x{}, but {} is {}x{}; give photographs of one camera and size",
                                   file.string(), photo->width, photo->height, files[0].string(), photos[0].width,
                                   photos[0].height));
    }
  }
  return photos;
}

std::vector<SurveyedPoint> read_survey_file(const std::filesystem::path& file) {
  std::vector<SurveyedPoint> points;
  for (const CsvRow& row : read_csv_file(file, {"x", "y", "z", "measured_x", "measured_y", "measured_z"})) {
    const auto point = [&](const std::string& prefix) {
      return Vec3{row.number(prefix + 'x', kMaxSurveyedM), row.number(prefix + 'y', kMaxSurveyedM),
                  row.number(prefix + 'z', kMaxSurveyedM)};
    };
    points.push_back({row.where, point(""), point("measured_")});
  }
  return points;
}

}  // namespace myotis
