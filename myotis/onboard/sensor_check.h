#pragma once

#include <span>
#include <string>
#include <vector>

#include "myotis/links/ros/sensor_subscriber.h"
#include "myotis/onboard/fly_config.h"
#include "myotis/sensing/rig_check.h"

namespace myotis {

/// Judges the readings of a second or two, taken while the vehicle stands, against the config.
class SensorCheck {
 public:
  /// `config` must outlive it.
  explicit SensorCheck(const FlyConfig& config);

  /// `now` is when the reading arrived. IMU samples are in the body's frame, and in the unit that the config claims.
  void add(const ImuSample& sample, Time now);
  void add(const LidarScan& scan, Time now);
  void add(const DepthImage& image, Time now);
  void add(const CameraImage& image, Time now);
  void add(const DetectionFrame& frame, Time now);
  void add_camera_info(int camera, const Camera& intrinsics);

  /// Each as "what: cause; cure".
  std::vector<std::string> problems(std::span<const RosTopicStatus> topics) const;
  /// With the cameras' intrinsics and the start's tilt filled in. For when there are no problems.
  UavConfig completed_config() const;

 private:
  /// One sensor's readings so far.
  struct Arrivals {
    std::string name;
    double least_rate_hz = 0;
    Duration most_delay{};
    Duration most_lead = kMostStampLead;
    int count = 0;
    /// Of the freshest, which tells the clocks' offset whatever held up the rest.
    Duration least_delay = Duration::max();
    /// Those with a later stamp than the one before.
    int new_count = 0;
    Time last_stamp = Time::min();
    /// What is wrong with the content of the last.
    std::string flaw;

    /// `span` is for how long the check has listened.
    std::string problem(Duration span) const;
  };

  void note(Arrivals& sensor, Time stamp, Time now);
  std::string imu_flaw() const;
  std::string lidar_flaw(const LidarScan& scan) const;

  const FlyConfig& config_;
  std::vector<Camera> colour_cameras_;
  Arrivals imu_;
  Arrivals lidar_;
  std::vector<Arrivals> depth_;
  std::vector<Arrivals> colour_;
  /// Of any sensor.
  std::optional<Time> first_arrival_;
  Duration span_{};
  Vec3 acceleration_sum_ = Vec3::Zero();
  double turn_sum_radps_ = 0;
  std::optional<Quat> first_attitude_;
  bool attitude_varies_ = false;
};

}  // namespace myotis
