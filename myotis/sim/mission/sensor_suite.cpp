#include "myotis/sim/mission/sensor_suite.h"

namespace myotis {
namespace {

void turn_mount(Pose& T_body_sensor, const Vec3& roll_pitch_yaw_deg) {
  const auto about = [&](int axis) { return exp_rotation(radians(roll_pitch_yaw_deg[axis]) * Vec3::Unit(axis)); };
  T_body_sensor.linear() = (about(2) * about(1) * about(0)).toRotationMatrix() * T_body_sensor.linear();
}

Rig true_rig(Rig rig, const RigErrors& errors) {
  turn_mount(rig.lidar.T_body_lidar, errors.lidar_mount_deg);
  rig.lidar.T_body_lidar.pretranslate(errors.lidar_mount_m);
  int mounted = 0;
  const auto mount = [&](Camera& camera) {
    turn_mount(camera.T_body_camera, errors.camera_mount_deg.col(mounted++ % RigErrors::kCameras));
  };
  for (DepthCamera& depth : rig.depth_cameras) mount(depth.camera);
  for (Camera& camera : rig.colour_cameras) mount(camera);
  return rig;
}

RangeFlaws flaws_of(const RigErrors& errors, std::uint64_t looks_seed, const AirframeParts& parts, double bias_m) {
  RangeFlaws flaws{.bias_m = static_cast<float>(bias_m)};
  if (errors.rough_returns) flaws.roughness_seed = static_cast<std::uint32_t>(Random(looks_seed).bits());
  if (errors.airframe_in_view) flaws.airframe = parts;
  return flaws;
}

}  // namespace

SensorSuite::SensorSuite(const Scenario& scenario, std::size_t index, const RigErrors& errors, std::uint64_t looks_seed,
                         Random& seeds)
    : rig_(true_rig(scenario.uav_config.rig, errors)),
      lidar_clock_(duration_of(errors.lidar_clock_s)),
      camera_clock_(duration_of(errors.camera_clock_s)),
      lidar_(rig_.lidar, scenario.sensors.lidar.noise_m, Random(seeds.bits()),
             flaws_of(errors, looks_seed, AirframeParts::around_lidar(scenario.vehicle.radius_m), errors.range_bias_m)),
      detector_(scenario.sensors.detector, Random(seeds.bits()), LookAlikes(errors.look_alikes_per_km, looks_seed)),
      faults_(scenario.uavs[index].faults) {
  const RangeFlaws flaws = flaws_of(errors, looks_seed, AirframeParts::below_camera(scenario.vehicle.radius_m), 0);
  for (int camera = 0; const DepthCamera& depth : rig_.depth_cameras) {
    depth_imagers_.emplace_back(camera++, depth.camera, scenario.sensors.depth, Random(seeds.bits()), flaws);
  }
  if (scenario.detector == Scenario::Detector::kCnn) {
    imager_.emplace(scenario.artifacts, looks_seed, Random(seeds.bits()));
  }
}

bool SensorSuite::deliver(LidarScan& scan) const {
  if (!faults_.pass(scan)) return false;
  scan.start += lidar_clock_;
  scan.end += lidar_clock_;
  return scan.start >= Time();
}

bool SensorSuite::deliver(auto& of_camera) const {
  if (!faults_.pass(of_camera)) return false;
  of_camera.time += camera_clock_;
  return of_camera.time >= Time();
}

std::optional<LidarScan> SensorSuite::scan(const Surroundings& surroundings, std::span<const TimedPose> track) {
  LidarScan swept = lidar_.sweep(surroundings, track);
  return deliver(swept) ? std::optional(std::move(swept)) : std::nullopt;
}

std::vector<DepthImage> SensorSuite::depth_images(const Surroundings& surroundings, std::span<const TimedPose> track) {
  std::vector<DepthImage> images;
  for (DepthImager& imager : depth_imagers_) {
    if (DepthImage image = imager.capture(surroundings, track.back()); deliver(image)) {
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
    if (CameraImage image = imager_->capture(index++, camera, surroundings, track); deliver(image)) {
      images.push_back(std::move(image));
    }
  }
  return images;
}

std::vector<DetectionFrame> SensorSuite::boxes(const Surroundings& surroundings, std::span<const TimedPose> track) {
  std::vector<DetectionFrame> frames;
  if (imager_) return frames;
  for (int index = 0; const Camera& camera : rig_.colour_cameras) {
    if (DetectionFrame frame = detector_.detect(index++, camera, surroundings, track.back()); deliver(frame)) {
      frames.push_back(std::move(frame));
    }
  }
  return frames;
}

}  // namespace myotis
