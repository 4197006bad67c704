#pragma once

#include <memory>
#include <vector>

#include "myotis/core/image.h"
#include "myotis/core/motion.h"
#include "myotis/core/picture.h"
#include "myotis/core/readings.h"
#include "myotis/localization/imu_history.h"
#include "myotis/localization/odometry_fix.h"
#include "myotis/uav/mailbox.h"

// What the stages say to each other.
namespace myotis {

struct SourcedImuSample {
  ImuSample sample;
  ImuSource source = ImuSource::kSensor;
};

/// A filtered scan in the world frame.
struct LocalizedScan {
  Time time;
  Vec3 origin = Vec3::Zero();
  std::vector<Vec3f> points;
  /// Ends of rays that had no return, yet are known to be free.
  std::vector<Vec3f> open_air;
  bool in_fog = false;
  /// It left a direction of the position to the IMU.
  bool degenerate = false;
};

struct PicturedFrame {
  DetectionFrame frame;
  /// One for each detection, or none at all.
  std::vector<Picture> pictures;
};

struct MotionOrder {
  enum class Kind { kTakeOff, kFly, kLand };

  Kind kind = Kind::kFly;
  std::shared_ptr<const Trajectory> trajectory;
  /// For a landing: the height at which the body will stand.
  double standing_z = 0;
};

struct ControlStatus {
  VehicleState state;
  /// The tracker's.
  Trajectory prediction;
  /// The estimates since the last status.
  std::vector<TimedPose> poses;
  bool imu_failed = false;
  /// It has touched down and stopped the motors.
  bool landed = false;
};

struct Mailboxes {
  Mailbox<ImuSample> imu_readings;
  Mailbox<LidarScan> scans;
  Mailbox<DepthImage> depth_images;
  Mailbox<CameraImage> images;
  Mailbox<PicturedFrame> detections;
  Mailbox<BatteryReading> battery;
  Mailbox<bool> approval;

  Mailbox<SourcedImuSample> imu_for_odometry;
  Mailbox<OdometryFix> fixes;
  Mailbox<LocalizedScan> localized_scans;
  Mailbox<ControlStatus> control_status;
  Mailbox<MotionOrder> orders;
};

}  // namespace myotis
