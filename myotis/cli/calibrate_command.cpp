#include <CLI/CLI.hpp>
#include <memory>

#include "myotis/cli/calibrate/calibrations.h"
#include "myotis/cli/commands.h"
#include "myotis/io/input_guard.h"

namespace myotis {
namespace {

CLI::Option* add_file_option(CLI::App& command, const std::string& name, std::string& file, const std::string& help) {
  return command.add_option(name, file, help)->type_name("FILE");
}

void add_corners_option(CLI::App& command, std::string& corners) {
  command.add_option("--corners", corners, "The board's inner corners, where four squares meet, along each side")
      ->type_name("NxM")
      ->required();
}

void add_calibrate_camera(CLI::App& calibrate) {
  const auto arguments = std::make_shared<CalibrateCameraArguments>();
  CLI::App& command = *calibrate.add_subcommand("camera", "Find a camera's intrinsics and distortion");
  command.add_option("photos", arguments->photos, "Photographs of a checkerboard, or folders of them")
      ->type_name("PATH")
      ->required();
  add_corners_option(command, arguments->corners);
  command.add_option("--name", arguments->name, "The camera's name in the file")->capture_default_str();
  add_file_option(command, "--out", arguments->out, "ROS camera YAML to write")->required();
  command.footer("Example:\n  myotis calibrate camera photos/ --corners 9x6 --out left.yaml");
  command.callback([arguments] {
    const InputGuard inputs;
    run_calibrate_camera(*arguments);
  });
}

void add_calibrate_lidar_camera(CLI::App& calibrate) {
  const auto arguments = std::make_shared<CalibrateLidarCameraArguments>();
  CLI::App& command = *calibrate.add_subcommand("lidar-camera", "Find a camera's pose in the LiDAR's frame");
  command
      .add_option("pairs", arguments->pairs, "Photographs and clouds named alike (07.png, 07.pcd), or folders of them")
      ->type_name("PATH")
      ->required();
  add_file_option(command, "--camera", arguments->camera, "ROS camera YAML")->required();
  add_corners_option(command, arguments->corners);
  command.add_option("--square", arguments->square_m, "A square's side in metres")->required();
  command.add_option("--size", arguments->size_m, "The board from edge to edge in metres, in the order of --corners")
      ->type_name("AxB")
      ->required();
  add_file_option(command, "--out", arguments->out, "Pose file to write")->required();
  command.footer(
      "Example:\n  myotis calibrate lidar-camera pairs/ --camera left.yaml --corners 7x5 --square 0.11 \\\n"
      "      --size 1.0x0.8 --out left-mount.yaml");
  command.callback([arguments] {
    const InputGuard inputs;
    run_calibrate_lidar_camera(*arguments);
  });
}

void add_calibrate_frame(CLI::App& calibrate) {
  const auto arguments = std::make_shared<CalibrateFrameArguments>();
  CLI::App& command = *calibrate.add_subcommand("frame", "Find a robot's pose in the world, by survey or from a scan");
  CLI::Option* points = add_file_option(command, "--points", arguments->points,
                                        "CSV of x,y,z,measured_x,measured_y,measured_z: points on the robot");
  add_file_option(command, "--markers", arguments->markers,
                  "The same for markers known in the world; without it, measurements are in the world's frame")
      ->needs(points);
  command.add_option("--tolerance", arguments->tolerance_m, "Metres by which a point may miss")
      ->capture_default_str()
      ->needs(points);

  CLI::Option* scan =
      add_file_option(command, "--scan", arguments->scan, "This robot's scan, PCD or PLY")->excludes(points);
  scan->needs(
      add_file_option(command, "--reference-scan", arguments->reference_scan, "The first robot's scan")->needs(scan));
  add_file_option(command, "--reference-pose", arguments->reference_pose,
                  "The first robot's pose file; without it, that robot is the world's origin")
      ->needs(scan);
  add_file_option(command, "--mount", arguments->mount, "Pose file of the LiDAR on the body, unless at its origin")
      ->needs(scan);
  add_file_option(command, "--reference-mount", arguments->reference_mount, "The first robot's, if it differs")
      ->needs(scan);
  command
      .add_option("--guess", arguments->guess,
                  "X Y Z HEADING: roughly where this robot stands, seen from the first (m, degrees)")
      ->expected(4)
      ->needs(scan);

  add_file_option(command, "--out", arguments->out, "Pose file to write")->required();
  command.footer(
      "Examples:\n  myotis calibrate frame --points uav1.csv --markers gate.csv --out uav1.yaml\n"
      "  myotis calibrate frame --scan uav2.pcd --reference-scan uav1.pcd --reference-pose uav1.yaml --out uav2.yaml");
  command.callback([arguments] {
    const InputGuard inputs;
    run_calibrate_frame(*arguments);
  });
}

}  // namespace

void add_calibrate_command(CLI::App& app) {
  CLI::App& calibrate =
      *app.add_subcommand("calibrate", "Calibrate a camera, its pose on the LiDAR, or a robot's frame");
  calibrate.require_subcommand(1);
  calibrate.footer("Example:\n  myotis calibrate camera photos/ --corners 9x6 --out left.yaml");
  add_calibrate_camera(calibrate);
  add_calibrate_lidar_camera(calibrate);
  add_calibrate_frame(calibrate);
}

}  // namespace myotis
