#include <fmt/format.h>

#include "myotis/calibration/intrinsics.h"
#include "myotis/cli/calibrate/calibrations.h"
#include "myotis/cli/calibrate/common.h"
#include "myotis/cli/terminal.h"
#include "myotis/io/calibration/calibration_inputs.h"
#include "myotis/io/calibration/camera_file.h"
#include "myotis/io/output_file.h"

namespace myotis {

void run_calibrate_camera(const CalibrateCameraArguments& arguments) {
  const Checkerboard board = parse_checkerboard(arguments.corners);
  const std::vector<std::filesystem::path> files = list_calibration_files(arguments.photos).photos;
  const std::vector<BoardPhoto> photos = read_board_photos(files, board);
  const IntrinsicsFit fit =
      naming_refusal(name_of_files(arguments.photos), [&] { return calibrate_intrinsics(photos, board); });

  print_view_outcomes(files, fit.views);
  const Camera& camera = fit.camera;
  say("Residual {:.2f} px from {} of {} photographs\n", fit.residual_px, used_views(fit.views).size(), files.size());
  say("Focal length {:.1f} px across and {:.1f} px down, uncertain by {:.1f} px; distortion {:.4f}\n", camera.focal_px,
      camera.focal_px * camera.distortion->aspect(), fit.focal_sigma_px,
      fmt::join(camera.distortion->coefficients(), " "));
  write_whole_file(arguments.out, camera_file_text(camera, arguments.name));
  say("Wrote {}\n", arguments.out);
}

}  // namespace myotis
