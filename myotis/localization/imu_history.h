#pragma once

#include <deque>
#include <vector>

#include "myotis/core/readings.h"
#include "myotis/localization/imu_faults.h"

namespace myotis {

enum class ImuSource {
  kSensor,
  /// Made from the commanded rates and thrust after the IMU has failed: rough, and free of the IMU's biases.
  kStandIn
};

/// The mean readings over a short span of time.
struct ImuStep {
  Duration span{};
  Vec3 angular_velocity = Vec3::Zero();
  Vec3 acceleration = Vec3::Zero();
  ImuSource source = ImuSource::kSensor;
  /// The step lies in a gap between samples, or long after the last.
  bool guessed = false;
  /// Squared densities of white noise, vibration included, as the recent samples show them.
  double gyro_jitter = 0;
  double accelerometer_jitter = 0;
  ImuFaults faults;

  bool has_rates() const { return !guessed && !faults.frozen && !faults.gyro_clipped; }
  bool has_force() const { return !guessed && !faults.frozen && !faults.accelerometer_clipped; }
};

/// What integrating an IMU keeps track of.
struct InertialState {
  Time time;
  Quat orientation = Quat::Identity();
  Vec3 position = Vec3::Zero();
  Vec3 velocity = Vec3::Zero();
  Vec3 gyro_bias = Vec3::Zero();
  Vec3 accelerometer_bias = Vec3::Zero();
  /// Each axis's reading, less its bias, is multiplied by this.
  Vec3 gyro_gain = Vec3::Ones();
  Vec3 accelerometer_gain = Vec3::Ones();
  Vec3 gravity{0, 0, -kGravityMps2};

  static InertialState at_rest(const Pose& T_world_body);

  Pose pose() const { return make_pose(position, orientation); }
  /// The step's readings, corrected for bias and gain.
  Vec3 body_rates(const ImuStep& step) const;
  Vec3 specific_force(const ImuStep& step) const;
  /// Goes back in time for a negative span.
  void advance(const ImuStep& step);
};

/// The recent IMU samples, so that any span of the recent past can be integrated.
class ImuHistory {
 public:
  /// How late a scan or a fix may be.
  static constexpr Duration kLength = std::chrono::seconds(10);

  explicit ImuHistory(Duration length = kLength) : length_(length) {}

  /// False, and nothing is kept, if the sample is not finite, beyond any IMU's range or no later than the last.
  bool add(const ImuSample& sample, ImuSource source);
  bool empty() const { return entries_.empty(); }

  /// Steps that cover from..to exactly; none if the history is empty. A sample is the mean since the one before,
  /// as an autopilot reports it. The last is held.
  std::vector<ImuStep> steps(Time from, Time to) const;
  /// `state` carried forward or back to `time`.
  InertialState reckoned(InertialState state, Time time) const;
  /// The last sample, as a step of no length. The history must not be empty.
  ImuStep latest() const { return entries_.back().reading; }

 private:
  struct Entry {
    Time time;
    ImuStep reading;
  };

  void measure_jitter();

  Duration length_;
  ImuFaultDetector fault_detector_;
  std::deque<Entry> entries_;
};

}  // namespace myotis
