#include "myotis/calibration/lidar_camera.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/calibration/board_in_cloud.h"
#include "myotis/cli/calibrate/calibrations.h"
#include "myotis/cli/calibrate/common.h"
#include "myotis/io/calibration/calibration_inputs.h"
#include "myotis/io/calibration/camera_file.h"
#include "myotis/io/cloud_file.h"

namespace myotis {
namespace {

Vec2 parse_board_size(const std::string& text, const Checkerboard& board) {
  constexpr double kMinSideM = 0.2;
  constexpr double kMaxSideM = 5;
  Vec2 size_m = parse_dimensions(text);
  if (!std::ranges::all_of(size_m, [](double side_m) { return side_m >= kMinSideM && side_m <= kMaxSideM; })) {
    throw InputError(
        fmt::format("--size: is '{}'; give two lengths from {} to {} m, as in 1.0x0.8", text, kMinSideM, kMaxSideM));
  }
  // The outermost squares may be cut short.
  const Vec2 least_m = board.square_m * Vec2(board.columns, board.rows);
  if (!(board.square_m > 0 && (size_m - least_m).minCoeff() >= 0)) {
    throw InputError(
        fmt::format("--size: {} m cannot hold {}x{} corners {} m apart; give --square in metres, and the "
                    "sides in the order of --corners",
                    text, board.columns, board.rows, board.square_m));
  }
  return size_m;
}

/// Prefers a cloud beside the photograph, as several folders may number their pairs alike.
std::filesystem::path cloud_for(const std::filesystem::path& photo, const std::vector<std::filesystem::path>& clouds) {
  std::vector<std::filesystem::path> namesakes;
  for (const std::filesystem::path& cloud : clouds) {
    if (cloud.stem() != photo.stem()) continue;
    if (cloud.parent_path() == photo.parent_path()) return cloud;
    namesakes.push_back(cloud);
  }
  if (namesakes.size() == 1) return namesakes[0];
  throw InputError(fmt::format("{0}: {1} clouds have its name; give one {2}.pcd or {2}.ply, or leave it out",
                               photo.string(), namesakes.size(), photo.stem().string()));
}

}  // namespace

void run_calibrate_lidar_camera(const CalibrateLidarCameraArguments& arguments) {
  Checkerboard board = parse_checkerboard(arguments.corners);
  board.square_m = arguments.square_m;
  const Vec2 size_m = parse_board_size(arguments.size_m, board);
  const Camera camera = read_camera_file(arguments.camera);
  const CalibrationFiles files = list_calibration_files(arguments.pairs);
  const std::vector<BoardPhoto> photos = read_board_photos(files.photos, board);
  if (photos[0].width != camera.width || photos[0].height != camera.height) {
    throw InputError(fmt::format("{}: is {}x{}, but {} is for {}x{}; calibrate the camera at this size",
                                 files.photos[0].string(), photos[0].width, photos[0].height, arguments.camera,
                                 camera.width, camera.height));
  }
  std::vector<BoardPair> pairs;
  for (std::size_t i = 0; i < photos.size(); ++i) {
    pairs.push_back(
        {photos[i], find_boards_in_cloud(read_cloud_points(cloud_for(files.photos[i], files.clouds)), size_m)});
  }
  const LidarCameraFit fit = naming_refusal(name_of_files(arguments.pairs),
                                            [&] { return calibrate_lidar_camera(pairs, camera, board, size_m); });
  print_view_outcomes(files.photos, fit.views);
  deliver_pose(
      fit.T_lidar_camera, kLidarCameraFrames,
      fmt::format("Residual {:.2f} px from {} of {} pairs; uncertain by {:.2f}° and {:.1f} cm", fit.residual_px,
                  used_views(fit.views).size(), pairs.size(), fit.sigma.rotation_deg, 100 * fit.sigma.position_m),
      arguments.out);
}

}  // namespace myotis
