#include "myotis/links/mavlink/emulated_modes.h"

#include <algorithm>

#include "myotis/links/mavlink/messages.h"

namespace myotis::mavlink {
namespace {

constexpr Duration kStreamingBeforeOffboard = std::chrono::seconds(1);
constexpr Duration kRestToBeLanded = std::chrono::milliseconds(500);
constexpr Duration kRestToDisarmAfterFlight = std::chrono::seconds(2);
constexpr double kLandingSpeedMps = 0.6;
constexpr double kFullClimbMps = 2.5;

}  // namespace

void EmulatedModes::on_setpoint(Time now, const Vec3& body_rates, double thrust) {
  if (settings_.firmware == Firmware::kArduPilot && mode_ != FlightMode::kOffboard) return;
  now_ = now;
  if (!setpoints_come()) streaming_since_ = now;
  setpoint_ = {true, body_rates, std::clamp(thrust, 0.0, 1.0)};
  setpoint_time_ = now;
}

bool EmulatedModes::set_mode(FlightMode mode) {
  const bool streaming = setpoints_come() && now_ - streaming_since_ >= kStreamingBeforeOffboard;
  if (mode == FlightMode::kOffboard && settings_.firmware == Firmware::kPx4 && !streaming) return false;
  mode_ = mode;
  return true;
}

bool EmulatedModes::set_armed(bool armed) {
  if (!landed_ || (armed && mode_ == FlightMode::kLand)) return false;
  armed_ = armed;
  has_flown_ = false;
  return true;
}

RateCommand EmulatedModes::climb_at(double climb_mps, const EmulatedAutopilot::Senses& senses) const {
  constexpr double kVelocityGainPerS = 3;
  constexpr double kTiltGainPerS = 7;
  constexpr double kMostAccelerationMps2 = 5;
  if (senses.on_ground && climb_mps <= 0) return {};
  Vec3 wanted = kVelocityGainPerS * (Vec3(0, 0, climb_mps) - senses.velocity);
  if (!settings_.knows_ground_speed) wanted.head<2>().setZero();
  wanted = wanted.cwiseMax(-kMostAccelerationMps2).cwiseMin(kMostAccelerationMps2) + Vec3(0, 0, kGravityMps2);
  const Quat& attitude = senses.imu.attitude;
  const double upright = std::max((attitude * Vec3::UnitZ()).z(), 0.5);
  return {true, kTiltGainPerS * Vec3::UnitZ().cross(attitude.conjugate() * wanted.normalized()),
          std::min(settings_.hover_thrust * wanted.z() / kGravityMps2 / upright, 1.0)};
}

RateCommand EmulatedModes::steer(const EmulatedAutopilot::Senses& senses) const {
  if (!armed_) return {};
  if (mode_ == FlightMode::kLand) return climb_at(-kLandingSpeedMps, senses);
  if (mode_ != FlightMode::kOffboard || !setpoints_come()) return climb_at(0, senses);
  if (settings_.firmware == Firmware::kArduPilot && (settings_.guid_options.value_or(0) & kThrustAsThrust) == 0) {
    RateCommand climb = climb_at((2 * setpoint_.thrust - 1) * kFullClimbMps, senses);
    climb.body_rates = setpoint_.body_rates;
    return climb;
  }
  return senses.on_ground && setpoint_.thrust == 0 ? RateCommand{} : setpoint_;
}

void EmulatedModes::step(Time now, const EmulatedAutopilot::Senses& senses) {
  now_ = now;
  if (settings_.firmware == Firmware::kPx4 && mode_ == FlightMode::kOffboard && !setpoints_come()) {
    mode_ = landed_ ? FlightMode::kAltitude : FlightMode::kLand;
  }
  command_ = steer(senses);

  const bool resting = senses.on_ground && command_.thrust < settings_.hover_thrust / 2;
  if (!resting || !armed_) resting_since_ = now;
  landed_ = resting && (landed_ || !armed_ || now - resting_since_ >= kRestToBeLanded);
  has_flown_ = has_flown_ || !landed_;
  if (now - resting_since_ >= (has_flown_ ? kRestToDisarmAfterFlight : settings_.disarm_before_flight))
    set_armed(false);
}

}  // namespace myotis::mavlink
