#include "myotis/onboard/sensor_check.h"

#include <fmt/format.h>

#include <algorithm>

namespace myotis {
namespace {

constexpr Duration kMostImuLead = std::chrono::milliseconds(20);
constexpr Duration kMostImuDelay = std::chrono::milliseconds(50);
constexpr double kSteepestStartDeg = 20;
constexpr double kMostTiltErrorDeg = 3;

}  // namespace

std::string SensorCheck::Arrivals::problem(Duration span) const {
  if (count == 0) return "has fallen silent; check its driver";
  if (std::string stamps = stamp_flaw(least_delay, most_delay, most_lead); !stamps.empty()) return stamps;
  // One reading may just have missed the span, but a single one tells no rate.
  if (new_count < 2 || new_count + 1 < least_rate_hz * seconds(span)) {
    return fmt::format("is too slow; set it to {} Hz or more", least_rate_hz);
  }
  return flaw;
}

SensorCheck::SensorCheck(const FlyConfig& config)
    : config_(config),
      colour_cameras_(config.uav.rig.colour_cameras),
      imu_{config.topics.imu.empty() ? "the autopilot's IMU" : config.topics.imu, 90, kMostImuDelay, kMostImuLead},
      lidar_{config.topics.points, 5, kMostScanDelay} {
  for (const auto& camera : config.topics.depth_cameras) depth_.push_back({camera.image, 3, kMostDepthDelay});
  for (const auto& camera : config.topics.colour_cameras) {
    colour_.push_back({camera.image.empty() ? camera.detections : camera.image, 1, kMostColourDelay});
  }
}

void SensorCheck::note(Arrivals& sensor, Time stamp, Time now) {
  if (!first_arrival_) first_arrival_ = now;
  span_ = now - *first_arrival_;
  ++sensor.count;
  if (stamp > sensor.last_stamp) ++sensor.new_count;
  sensor.last_stamp = stamp;
  sensor.least_delay = std::min(sensor.least_delay, now - stamp);
}

void SensorCheck::add(const ImuSample& sample, Time now) {
  note(imu_, sample.time, now);
  acceleration_sum_ += sample.acceleration;
  turn_sum_radps_ += sample.angular_velocity.norm();
  if (!first_attitude_) first_attitude_ = sample.attitude;
  attitude_varies_ = attitude_varies_ || sample.attitude.coeffs() != first_attitude_->coeffs();
  imu_.flaw = imu_flaw();
}

void SensorCheck::add(const LidarScan& scan, Time now) {
  note(lidar_, scan.end, now);
  lidar_.flaw = lidar_flaw(scan);
}

void SensorCheck::add(const DepthImage& image, Time now) { note(depth_[image.camera], image.time, now); }
void SensorCheck::add(const DetectionFrame& frame, Time now) { note(colour_[frame.camera], frame.time, now); }

void SensorCheck::add(const CameraImage& image, Time now) {
  note(colour_[image.camera], image.time, now);
  const Camera& camera = colour_cameras_[image.camera];
  const RgbImage& pixels = image.pixels;
  if (camera.width == 0 || (pixels.width == camera.width && pixels.height == camera.height)) return;
  colour_[image.camera].flaw =
      fmt::format("its images are {}x{}, but its calibration is for {}x{}; calibrate it at the size that it runs at",
                  pixels.width, pixels.height, camera.width, camera.height);
}

void SensorCheck::add_camera_info(int camera, const Camera& intrinsics) {
  colour_cameras_[camera] = intrinsics;
  colour_cameras_[camera].T_body_camera = config_.uav.rig.colour_cameras[camera].T_body_camera;
}

std::string SensorCheck::imu_flaw() const {
  const Vec3 up = acceleration_sum_ / imu_.count;
  if (std::string flaw = resting_imu_flaw(up, turn_sum_radps_ / imu_.count); !flaw.empty()) return flaw;
  const double tilt_deg = degrees(std::acos((config_.uav.T_world_start.linear() * up.normalized()).z()));
  if (tilt_deg > (config_.start_has_tilt ? kMostTiltErrorDeg : kSteepestStartDeg)) {
    return fmt::format("feels gravity {:.0f}° from where the start has it; check imu.rpy_deg, the start and the floor",
                       tilt_deg);
  }
  if (config_.uav.localization == LocalizationMethod::kLidar && !attitude_varies_) {
    return "gives no attitude; use the autopilot's IMU, or set localization to inertial";
  }
  return {};
}

std::string SensorCheck::lidar_flaw(const LidarScan& scan) const {
  constexpr long kLeastReturns = 100;
  constexpr double kElevationSlack = radians(3);
  const Lidar& lidar = config_.uav.rig.lidar;
  const long returns = std::ssize(scan.points);
  const long in_range = std::ranges::count_if(scan.points, [&](const LidarPoint& point) {
    return point.position.norm() >= lidar.min_range_m && point.position.norm() <= lidar.max_range_m;
  });
  const long outside_view = std::ranges::count_if(scan.points, [&](const LidarPoint& point) {
    return std::atan2(std::abs(point.position.z()), point.position.head<2>().norm()) >
           lidar.vertical_fov / 2 + kElevationSlack;
  });
  if (in_range < kLeastReturns) {
    return fmt::format("has {} returns within its range; uncover it, and check that it gives metres", in_range);
  }
  if (returns > lidar.columns * lidar.rings * 11 / 10) {
    return fmt::format("has {} returns from {}x{} rays; correct lidar.columns and lidar.rings", returns, lidar.columns,
                       lidar.rings);
  }
  if (outside_view > returns / 20) {
    return "has returns outside its field of view; correct lidar.vertical_fov_deg, and publish in its own frame";
  }
  if (scan.end == scan.start) return "its points have no times; choose a point type that has them";
  return imu_.flaw.empty() && imu_.count > 0 ? lidar_mount_flaw(scan, config_.uav.rig, acceleration_sum_) : "";
}

std::vector<std::string> SensorCheck::problems(std::span<const RosTopicStatus> topics) const {
  std::vector<std::string> found;
  std::vector<std::string> named;
  const auto report = [&](const std::string& name, const std::string& problem) {
    if (problem.empty() || std::ranges::find(named, name) != named.end()) return;
    named.push_back(name);
    found.push_back(fmt::format("{}: {}", name, problem));
  };
  for (const RosTopicStatus& topic : topics) {
    if (topic.publishers == 0) {
      report(topic.topic,
             "nobody publishes it with the right type; start its driver, and check that ros.domain or "
             "ROS_DOMAIN_ID is the driver's, and that ros.interface is not lo");
    }
    report(topic.topic, topic.messages == 0 ? "its publisher is silent; check its driver" : topic.problem);
  }
  // The autopilot's session says why its IMU is silent.
  if (imu_.count > 0 || !config_.topics.imu.empty()) report(imu_.name, imu_.problem(span_));
  report(lidar_.name, lidar_.problem(span_));
  for (const Arrivals& camera : depth_) report(camera.name, camera.problem(span_));
  for (std::size_t i = 0; i < colour_.size(); ++i) {
    report(colour_[i].name, colour_[i].problem(span_));
    if (colour_cameras_[i].width == 0) {
      report(config_.topics.colour_cameras[i].info, "gives no intrinsics; calibrate the camera");
    }
  }
  if (found.empty() && imu_.count == 0) report(imu_.name, "is silent; check the autopilot");
  return found;
}

UavConfig SensorCheck::completed_config() const {
  UavConfig uav = config_.uav;
  uav.rig.colour_cameras = colour_cameras_;
  if (!config_.start_has_tilt) {
    const Vec3 up = acceleration_sum_.normalized();
    const Quat tilt = exp_rotation({0, -std::asin(up.x()), 0}) * exp_rotation({std::atan2(up.y(), up.z()), 0, 0});
    uav.T_world_start = uav.T_world_start * make_pose(Vec3::Zero(), tilt);
  }
  return uav;
}

}  // namespace myotis
