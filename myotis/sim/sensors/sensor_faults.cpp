#include "myotis/sim/sensors/sensor_faults.h"

#include <algorithm>
#include <cmath>

namespace myotis {

bool SensorFaults::pass(SensorFault::Sensor sensor, Time time, const auto& spoil) const {
  for (const SensorFault& fault : faults_) {
    if (fault.sensor != sensor || seconds(time) < fault.from_s || seconds(time) >= fault.until_s.value_or(INFINITY))
      continue;
    if (fault.kind == SensorFault::Kind::kSilent) return false;
    spoil();
  }
  return true;
}

bool SensorFaults::pass(ImuSample& sample) const {
  return pass(SensorFault::Sensor::kImu, sample.time, [&] {
    sample = {sample.time, Vec3::Constant(NAN), Vec3::Constant(NAN), Quat(NAN, NAN, NAN, NAN)};
  });
}

bool SensorFaults::pass(LidarScan& scan) const {
  return pass(SensorFault::Sensor::kLidar, scan.end, [&] {
    for (LidarPoint& point : scan.points) point.position.setConstant(NAN);
  });
}

bool SensorFaults::pass(DepthImage& image) const {
  return pass(SensorFault::Sensor::kDepth, image.time, [&] { std::ranges::fill(image.depth_m, NAN); });
}

bool SensorFaults::pass(CameraImage& image) const {
  // Bytes cannot be NaN, so the image arrives cut short.
  return pass(SensorFault::Sensor::kCameras, image.time, [&] { image.pixels.bytes.clear(); });
}

bool SensorFaults::pass(DetectionFrame& frame) const {
  return pass(SensorFault::Sensor::kCameras, frame.time, [&] {
    frame.detections = {{.score = NAN, .box_px = {Vec2::Constant(NAN), Vec2::Constant(NAN)}}};
  });
}

bool SensorFaults::pass(BatteryReading& reading) const {
  return pass(SensorFault::Sensor::kBattery, reading.time, [&] { reading.remaining_s = NAN; });
}

}  // namespace myotis
