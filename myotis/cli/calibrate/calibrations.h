#pragma once

#include <string>
#include <vector>

// The three calibrations from files to files. Each prints what it found, and throws InputError if it refuses.
namespace myotis {

struct CalibrateCameraArguments {
  std::vector<std::string> photos;
  std::string corners;
  std::string name = "camera";
  std::string out;
};

struct CalibrateLidarCameraArguments {
  std::vector<std::string> pairs;
  std::string camera;
  std::string corners;
  double square_m = 0;
  std::string size_m;
  std::string out;
};

/// Either `points` or `scan` is given.
struct CalibrateFrameArguments {
  std::string points;
  std::string markers;
  double tolerance_m = 0.02;

  std::string scan;
  std::string reference_scan;
  std::string reference_pose;
  std::string mount;
  std::string reference_mount;
  /// Empty, or x, y, z and a heading in degrees.
  std::vector<double> guess;

  std::string out;
};

void run_calibrate_camera(const CalibrateCameraArguments& arguments);
void run_calibrate_lidar_camera(const CalibrateLidarCameraArguments& arguments);
void run_calibrate_frame(const CalibrateFrameArguments& arguments);

}  // namespace myotis
