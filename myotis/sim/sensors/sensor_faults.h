#pragma once

#include <vector>

#include "myotis/core/image.h"
#include "myotis/core/readings.h"
#include "myotis/scenario/scenario.h"

namespace myotis {

/// One UAV's scripted faults. Each pass() spoils a reading if a fault says so, and is false if the reading is lost.
class SensorFaults {
 public:
  explicit SensorFaults(std::vector<SensorFault> faults) : faults_(std::move(faults)) {}

  bool pass(ImuSample& sample) const;
  bool pass(LidarScan& scan) const;
  bool pass(DepthImage& image) const;
  bool pass(CameraImage& image) const;
  bool pass(DetectionFrame& frame) const;
  bool pass(BatteryReading& reading) const;

 private:
  bool pass(SensorFault::Sensor sensor, Time time, const auto& spoil) const;

  std::vector<SensorFault> faults_;
};

}  // namespace myotis
