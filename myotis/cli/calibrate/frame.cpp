#include <fmt/format.h>

#include <algorithm>

#include "myotis/calibration/scan_alignment.h"
#include "myotis/cli/calibrate/calibrations.h"
#include "myotis/cli/calibrate/common.h"
#include "myotis/io/calibration/calibration_inputs.h"
#include "myotis/io/cloud_file.h"

namespace myotis {
namespace {

void frame_from_survey(const CalibrateFrameArguments& arguments) {
  if (!(arguments.tolerance_m > 0)) throw InputError("--tolerance: is not above 0; give it in metres, as in 0.02");
  std::vector<std::string> evidence;
  const auto T_station = [&](const std::string& file, std::string_view what) {
    const std::vector<SurveyedPoint> points = read_survey_file(file);
    const SurveyFit fit = fit_survey(points, file, arguments.tolerance_m);
    evidence.push_back(fmt::format("Residual {:.1f} mm from {} {}; uncertain by {:.2f}°", 1000 * fit.residual_m,
                                   points.size(), what, fit.rotation_sigma_deg));
    return fit.T_station_object;
  };
  const Pose T_station_body = T_station(arguments.points, "points on the robot");
  const Pose T_station_world = arguments.markers.empty() ? Pose::Identity() : T_station(arguments.markers, "markers");
  deliver_pose(T_station_world.inverse() * T_station_body, kWorldBodyFrames, fmt::to_string(fmt::join(evidence, ". ")),
               arguments.out);
}

Pose pose_in_file_or(const std::string& file, const PoseFrames& frames, const Pose& otherwise) {
  return file.empty() ? otherwise : read_pose_file(file, frames);
}

std::optional<Pose> guessed_pose(const std::vector<double>& guess) {
  constexpr double kLimit = 1000;
  if (guess.empty()) return std::nullopt;
  if (!std::ranges::all_of(guess, [](double value) { return std::abs(value) <= kLimit; })) {
    throw InputError(fmt::format("--guess: out of range; give metres and degrees within ±{}", kLimit));
  }
  return level_pose(Vec3(guess.data()), radians(guess[3]));
}

/// Robot a is the reference, and robot b the one to place.
void frame_from_scans(const CalibrateFrameArguments& arguments) {
  const Pose T_world_a = pose_in_file_or(arguments.reference_pose, kWorldBodyFrames, Pose::Identity());
  const Pose T_b_lidar = pose_in_file_or(arguments.mount, kBodyLidarFrames, Pose::Identity());
  const Pose T_a_lidar = pose_in_file_or(arguments.reference_mount, kBodyLidarFrames, T_b_lidar);
  const std::optional<Pose> guess = guessed_pose(arguments.guess);
  const auto level_scan = [](const std::string& file, const Pose& T_body_lidar) {
    std::vector<Vec3f> points = read_cloud_points(file);
    for (Vec3f& point : points) point = T_body_lidar.linear().cast<float>() * point;
    return points;
  };
  // The scans are turned level, which the search needs, but keep the LiDAR at their origin.
  const std::vector<Vec3f> scan = level_scan(arguments.scan, T_b_lidar);
  const std::vector<Vec3f> reference = level_scan(arguments.reference_scan, T_a_lidar);
  const ScanAlignment fit = naming_refusal(arguments.scan + " against " + arguments.reference_scan,
                                           [&] { return align_scans(scan, reference, guess); });
  const Pose T_a_b = Eigen::Translation3d(T_a_lidar.translation()) * fit.T_reference_scan *
                     Eigen::Translation3d(-T_b_lidar.translation());
  deliver_pose(
      T_world_a * T_a_b, kWorldBodyFrames,
      fmt::format("Residual {:.1f} cm with {:.0f}% overlap and {:.1f}% conflict; uncertain by {:.2f}° and {:.1f} cm",
                  100 * fit.residual_m, 100 * fit.overlap, 100 * fit.conflict, fit.sigma.rotation_deg,
                  100 * fit.sigma.position_m),
      arguments.out);
}

}  // namespace

void run_calibrate_frame(const CalibrateFrameArguments& arguments) {
  if (!arguments.points.empty()) return frame_from_survey(arguments);
  if (!arguments.scan.empty()) return frame_from_scans(arguments);
  throw InputError("calibrate frame: nothing to go by; give --points, or --scan and --reference-scan");
}

}  // namespace myotis
