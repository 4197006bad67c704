#pragma once

#include "myotis/comms/document.h"
#include "myotis/core/anchor.h"
#include "myotis/core/image.h"
#include "myotis/core/readings.h"
#include "myotis/localization/imu_history.h"
#include "myotis/localization/keyframe.h"
#include "myotis/localization/odometry_fix.h"
#include "myotis/mission/motion_order.h"
#include "myotis/mission/percepts.h"
#include "myotis/survey/photo.h"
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

/// What one scan means to SLAM.
struct OdometryStep {
  /// The body, in the odometry's map.
  TimedPose in_map;
  std::optional<Keyframe> keyframe;
};

struct RadioDelivery {
  std::vector<Document> documents;
  bool flight_is_over = false;
};

/// Each box has one stage or input that posts, and one stage that takes. It holds some seconds' worth.
struct Mailboxes {
  Mailbox<ImuSample> imu_readings{1024};
  Mailbox<LidarScan> scans{16};
  Mailbox<DepthImage> depth_images{32};
  Mailbox<CameraImage> images{16};
  Mailbox<PicturedFrame> detections{128};
  Mailbox<SharpPicture> sharp_pictures{128};
  Mailbox<PhotoShot> shots_wanted{16};
  Mailbox<PhotoShot> shots_taken{16};
  Mailbox<BatteryReading> battery{64};
  Mailbox<bool> approval{64};

  Mailbox<SourcedImuSample> imu_for_odometry{2048};
  Mailbox<OdometryFix> fixes{64};
  Mailbox<LocalizedScan> localized_scans{64};
  Mailbox<ControlStatus> control_status{128};
  Mailbox<MotionOrder> orders{16};
  Mailbox<OdometryStep> odometry_steps{1024};
  Mailbox<RadioDelivery> documents_heard{16};
  Mailbox<std::vector<Document>> documents_to_send{16};
  /// Each replaces the one before.
  Mailbox<Anchors> anchors{16};
};

}  // namespace myotis
