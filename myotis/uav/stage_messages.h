#pragma once

#include <memory>
#include <string_view>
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

/// What differs between stages that are stepped in simulated time, and stages on threads.
struct StageTiming {
  /// From the start of a step until its result may be used.
  Duration vision_latency{};
  Duration navigation_latency{};
  /// The IMU counts as failed when its newest sample is this old.
  Duration imu_silence{};
  /// How long after its end a scan waits for the IMU samples that cover it.
  Duration imu_wait{};

  static StageTiming simulated() {
    using std::chrono::milliseconds;
    return {
        .vision_latency = milliseconds(50), .navigation_latency = milliseconds(50), .imu_silence = milliseconds(30)};
  }
  /// Steps take the time that they take, and readings come late and in bursts.
  static StageTiming real() {
    using std::chrono::milliseconds;
    return {.imu_silence = milliseconds(150), .imu_wait = milliseconds(200)};
  }
};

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
  /// See ScanReport. They are not de-skewed, and so good only at a walking pace.
  std::vector<Vec3f> foggy_returns;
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

/// What the control stage is to do in place of the navigation stage's orders.
struct Overrule {
  /// From kLand on, there is no way back.
  enum class Kind {
    kNone,
    kHold,
    kLand,
    /// Somebody else flies.
    kRelease,
    /// Somebody else has landed it, or flies it where it cannot follow.
    kDown
  };

  Kind kind = Kind::kNone;
  /// A literal.
  std::string_view reason;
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
  Overrule overrule;
};

/// Each box has one stage or input that posts, and one stage that takes. It holds some seconds' worth.
struct Mailboxes {
  Mailbox<ImuSample> imu_readings{1024};
  Mailbox<LidarScan> scans{16};
  Mailbox<DepthImage> depth_images{32};
  Mailbox<CameraImage> images{16};
  Mailbox<PicturedFrame> detections{128};
  Mailbox<BatteryReading> battery{64};
  Mailbox<bool> approval{64};

  Mailbox<SourcedImuSample> imu_for_odometry{2048};
  Mailbox<OdometryFix> fixes{64};
  Mailbox<LocalizedScan> localized_scans{64};
  Mailbox<ControlStatus> control_status{128};
  Mailbox<MotionOrder> orders{16};
};

}  // namespace myotis
