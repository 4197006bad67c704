#include "myotis/sim/mission/sensor_suite.h"

namespace myotis {

SensorSuite::SensorSuite(const Scenario& scenario, std::size_t index, std::uint64_t looks_seed, Random& seeds)
    : rig_(scenario.uav_config.rig),
      lidar_(rig_.lidar, scenario.sensors.lidar.noise_m, Random(seeds.bits())),
      detector_(scenario.sensors.detector, Random(seeds.bits())),
      faults_(scenario.uavs[index].faults) {
  for (int camera = 0; const DepthCamera& depth : rig_.depth_cameras) {
    depth_imagers_.emplace_back(camera++, depth.camera, scenario.sensors.depth, Random(seeds.bits()));
  }
  if (scenario.detector == Scenario::Detector::kCnn) {
    imager_.emplace(scenario.artifacts, looks_seed, Random(seeds.bits()));
  }
}

std::optional<LidarScan> SensorSuite::scan(const Surroundings& surroundings, std::span<const TimedPose> track) {
  LidarScan swept = lidar_.sweep(surroundings, track);
  return faults_.pass(swept) ? std::optional(std::move(swept)) : std::nullopt;
}

std::vector<DepthImage> SensorSuite::depth_images(const Surroundings& surroundings, std::span<const TimedPose> track) {
  std::vector<DepthImage> images;
  for (DepthImager& imager : depth_imagers_) {
    if (DepthImage image = imager.capture(surroundings, track.back()); faults_.pass(image)) {
      images.push_back(std::move(image));
    }
  }
  return images;
}

std::vector<CameraImage> SensorSuite::colour_images(const Surroundings& surroundings,
                                                    std::span<const TimedPose> track) {
  std::vector<CameraImage> images;
  if (!imager_) return images;
  for (int index = 0; const Camera& camera : rig_.colour_cameras) {
    if (CameraImage image = imager_->capture(index++, camera, surroundings, track); faults_.pass(image)) {
      images.push_back(std::move(image));
    }
  }
  return images;
}

std::vector<DetectionFrame> SensorSuite::boxes(const Surroundings& surroundings, std::span<const TimedPose> track) {
  std::vector<DetectionFrame> frames;
  if (imager_) return frames;
  for (int index = 0; const Camera& camera : rig_.colour_cameras) {
    if (DetectionFrame frame = detector_.detect(index++, camera, surroundings, track.back()); faults_.pass(frame)) {
      frames.push_back(std::move(frame));
    }
  }
  return frames;
}

}  // namespace myotis
