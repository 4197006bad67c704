#include "myotis/links/mavlink/external_vision.h"

#include "myotis/links/mavlink/axes.h"
#include "myotis/links/mavlink/clock_sync.h"

namespace myotis::mavlink {

std::optional<Odometry> ExternalVision::message(Time now, const VehicleState& state, Firmware firmware) {
  const bool finite =
      state.position.allFinite() && state.velocity.allFinite() && state.orientation.coeffs().allFinite();
  if (!finite || !sending_.due(now)) return std::nullopt;
  if (!origin_) origin_ = state.position;
  Odometry odometry{.time_us = static_cast<std::uint64_t>(wire_time(now) / std::chrono::microseconds(1)),
                    .position = ned_of(state.position - *origin_),
                    .q_ned_frd = ned_frd_of(state.orientation),
                    .velocity = frd_of(state.orientation.conjugate() * state.velocity),
                    .rates = frd_of(state.angular_velocity),
                    // ArduPilot takes no other frame. PX4 needs a north before it calls its heading good.
                    .frame = firmware == Firmware::kArduPilot ? Odometry::kLocalFrd : Odometry::kLocalNed,
                    .child_frame = Odometry::kBodyFrd};
  // The autopilot's own noise parameters then apply.
  odometry.pose_covariance.fill(NAN);
  odometry.velocity_covariance.fill(NAN);
  return odometry;
}

std::optional<SetGpsGlobalOrigin> ExternalVision::place_on_the_globe(Time now, std::uint8_t system) {
  // Zero means "unknown" to it.
  constexpr std::int32_t kOneDegree = 10'000'000;
  if (!placing_.due(now)) return std::nullopt;
  return SetGpsGlobalOrigin{kOneDegree, kOneDegree, 0, system};
}

}  // namespace myotis::mavlink
