#pragma once

#include <optional>

#include "myotis/core/motion.h"
#include "myotis/links/mavlink/firmware.h"
#include "myotis/links/mavlink/messages.h"

namespace myotis::mavlink {

/// Makes ODOMETRY of our states. The autopilot's north is the world's y axis, and its origin the first position.
class ExternalVision {
 public:
  /// Nothing if the last one is too recent, or the state is not finite.
  std::optional<Odometry> message(Time now, const VehicleState& state, Firmware firmware);
  /// Once a second. ArduPilot's landing works in latitude and longitude, and so needs its origin somewhere on the
  /// globe. It keeps one that it already has.
  std::optional<SetGpsGlobalOrigin> place_on_the_globe(Time now, std::uint8_t system);

 private:
  Interval placing_{std::chrono::seconds(1)};
  Interval sending_{std::chrono::milliseconds(40)};
  std::optional<Vec3> origin_;
};

}  // namespace myotis::mavlink
