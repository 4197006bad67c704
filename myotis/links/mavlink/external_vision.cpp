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

}  // namespace myotis::mavlink
