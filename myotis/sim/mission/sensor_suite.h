#pragma once

#include <optional>
#include <span>
#include <vector>

#include "myotis/sim/camera/colour_imager.h"
#include "myotis/sim/sensors/depth_imager.h"
#include "myotis/sim/sensors/modelled_detector.h"
#include "myotis/sim/sensors/sensor_faults.h"
#include "myotis/sim/sensors/sweeping_lidar.h"

namespace myotis {

inline constexpr Duration kCameraPeriod = std::chrono::milliseconds(200);

/// One UAV's sensors that cast rays, with their errors and behind its scripted faults. Each call takes the true poses
/// of the last epoch. Different calls share nothing that changes, so each may have a thread of its own.
class SensorSuite {
 public:
  /// `scenario` must outlive it.
  SensorSuite(const Scenario& scenario, std::size_t index, const RigErrors& errors, std::uint64_t looks_seed,
              Random& seeds);

  std::optional<LidarScan> scan(const Surroundings& surroundings, std::span<const TimedPose> track);
  std::vector<DepthImage> depth_images(const Surroundings& surroundings, std::span<const TimedPose> track);
  /// None under the modelled detector.
  std::vector<CameraImage> colour_images(const Surroundings& surroundings, std::span<const TimedPose> track);
  /// None but under the modelled detector.
  std::vector<DetectionFrame> boxes(const Surroundings& surroundings, std::span<const TimedPose> track);

 private:
  /// Sets a reading's stamps by its sensor's own clock. False if it is lost, as one from before that clock's zero is.
  bool deliver(LidarScan& scan) const;
  bool deliver(auto& of_camera) const;

  /// As it is truly mounted.
  Rig rig_;
  Duration lidar_clock_;
  Duration camera_clock_;
  SweepingLidar lidar_;
  ModelledDetector detector_;
  std::vector<DepthImager> depth_imagers_;
  std::optional<ColourImager> imager_;
  SensorFaults faults_;
};

}  // namespace myotis
