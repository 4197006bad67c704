#include "myotis/links/mavlink/emulated_modes.h"

#include <algorithm>

namespace myotis::mavlink {
namespace {

constexpr FirmwareVersion kFlownPx4{1, 15, 2};
constexpr FirmwareVersion kFlownArduPilot{4, 6, 2};
/// Later ones report Descend as such.
constexpr FirmwareVersion kPx4WithoutDescend{1, 17};

constexpr Duration kStreamingBeforeOffboard = std::chrono::seconds(1);
constexpr Duration kArduPilotSpoolUp = std::chrono::milliseconds(500);
constexpr Duration kRestToBeLanded = std::chrono::seconds(1);
constexpr Duration kRestToDisarmAfterFlight = std::chrono::seconds(2);
/// How long its estimator keeps a position without odometry.
constexpr Duration kDeadReckoning = std::chrono::seconds(7);
constexpr double kLandingSpeedMps = 0.6;
constexpr double kFullClimbMps = 2.5;
constexpr double kTiltGainPerS = 7;

Vec3 rates_to_tilt(const Quat& attitude, const Vec3& wanted_up) {
  return kTiltGainPerS * Vec3::UnitZ().cross(attitude.conjugate() * wanted_up);
}

double upright_share(const Quat& attitude) { return std::max((attitude * Vec3::UnitZ()).z(), 0.5); }

}  // namespace

EmulatedModes::EmulatedModes(const EmulatedAutopilotSettings& settings)
    : settings_(settings), parameters_(settings.parameters) {
  parameters_.merge(advised_parameters(settings.firmware, {}, settings.system_id));
  if (!is_px4()) parameters_.insert({{"ATC_ANGLE_BOOST", 1}, {"BATT_LOW_VOLT", 14}, {"BATT_LOW_MAH", 0}});
}

FirmwareVersion EmulatedModes::version() const {
  return settings_.version.value_or(is_px4() ? kFlownPx4 : kFlownArduPilot);
}

double EmulatedModes::parameter(std::string_view name) const {
  const auto found = parameters_.find(name);
  return found == parameters_.end() ? NAN : found->second;
}

std::uint32_t EmulatedModes::custom_mode() const {
  const bool descends = is_px4() && mode_ == FlightMode::kLand && !has_position();
  return descends && version() > kPx4WithoutDescend ? kPx4DescendMode : custom_mode_of(settings_.firmware, mode_);
}

bool EmulatedModes::has_position() const { return odometry_time_ && now_ - *odometry_time_ < kDeadReckoning; }

bool EmulatedModes::setpoints_come() const {
  return setpoint_time_ && seconds(now_ - *setpoint_time_) < parameter(is_px4() ? "COM_OF_LOSS_T" : "GUID_TIMEOUT");
}

void EmulatedModes::on_setpoint(Time now, const Setpoint& setpoint) {
  if (!is_px4() && mode_ != FlightMode::kOffboard) return;
  now_ = now;
  if (!setpoints_come()) streaming_since_ = now;
  setpoint_ = setpoint;
  setpoint_.thrust = std::clamp(setpoint.thrust, 0.0, 1.0);
  setpoint_time_ = now;
  if (setpoint_.thrust == 0) idle_until_ = now;
}

void EmulatedModes::on_odometry(Time now) {
  if (parameter(is_px4() ? "EKF2_EV_CTRL" : "VISO_TYPE") > 0) odometry_time_ = now;
}

void EmulatedModes::on_heartbeat(Time now, int system) {
  if (parameter("SYSID_MYGCS") == system) station_time_ = now;
}

bool EmulatedModes::set_mode(FlightMode mode) {
  const bool streaming = setpoints_come() && now_ - streaming_since_ >= kStreamingBeforeOffboard;
  if (is_px4() && mode == FlightMode::kOffboard && !streaming) return false;
  if (is_px4() && mode == FlightMode::kLand && !has_position()) return false;
  mode_ = mode;
  return true;
}

void EmulatedModes::pilot_selects(FlightMode mode) {
  if (!set_mode(mode) && mode == FlightMode::kLand) mode_ = mode;
}

bool EmulatedModes::set_armed(bool armed) {
  if (!landed_ || (armed && mode_ == FlightMode::kLand)) return false;
  armed_ = armed;
  has_flown_ = false;
  return true;
}

RateCommand EmulatedModes::climb_at(double climb_mps, bool brake, const EmulatedAutopilot::Senses& senses) const {
  constexpr double kVelocityGainPerS = 3;
  constexpr double kMostAccelerationMps2 = 5;
  if (senses.on_ground && climb_mps <= 0) return {};
  Vec3 wanted = kVelocityGainPerS * (Vec3(0, 0, climb_mps) - senses.velocity);
  if (!brake) wanted.head<2>().setZero();
  wanted = wanted.cwiseMax(-kMostAccelerationMps2).cwiseMin(kMostAccelerationMps2) + Vec3(0, 0, kGravityMps2);
  const Quat& attitude = senses.imu.attitude;
  return {true, rates_to_tilt(attitude, wanted.normalized()),
          std::min(settings_.hover_thrust * wanted.z() / kGravityMps2 / upright_share(attitude), 1.0)};
}

RateCommand EmulatedModes::follow_setpoint(const EmulatedAutopilot::Senses& senses) const {
  const Quat& attitude = senses.imu.attitude;
  RateCommand command{true, setpoint_.body_rates, setpoint_.thrust};
  if (setpoint_.attitude) command.body_rates = rates_to_tilt(attitude, *setpoint_.attitude * Vec3::UnitZ());
  const bool idles = senses.on_ground && setpoint_.thrust == 0;
  if (is_px4()) return idles ? RateCommand{} : command;

  if (!has_bits(parameter("GUID_OPTIONS"), kThrustAsThrust)) {
    command.thrust = climb_at((2 * setpoint_.thrust - 1) * kFullClimbMps, false, senses).thrust;
  } else if (landed_ && now_ - idle_until_ < kArduPilotSpoolUp) {
    return {};
  } else if (idles) {
    // It takes itself to be flying, and keeps the thrust that it needs to hold its attitude.
    command.thrust = settings_.hover_thrust / 2;
  } else if (parameter("ATC_ANGLE_BOOST") != 0) {
    command.thrust = std::min(command.thrust / upright_share(attitude), 1.0);
  }
  return command;
}

RateCommand EmulatedModes::steer(const EmulatedAutopilot::Senses& senses) const {
  if (!armed_) return {};
  if (mode_ == FlightMode::kLand) return climb_at(-kLandingSpeedMps, has_position(), senses);
  // In the pilot's modes, it is the pilot who brakes.
  if (mode_ != FlightMode::kOffboard) return climb_at(0, true, senses);
  return setpoints_come() ? follow_setpoint(senses) : climb_at(0, false, senses);
}

void EmulatedModes::apply_failsafes() {
  if (mode_ != FlightMode::kOffboard) return;
  if (is_px4() && !setpoints_come()) {
    mode_ = landed_ ? FlightMode::kAltitude : FlightMode::kLand;
    warnings_.emplace_back("Failsafe: the setpoints have stopped, so Offboard mode has ended");
  }
  if (station_time_ && parameter("FS_GCS_ENABLE") > 0 && seconds(now_ - *station_time_) > parameter("FS_GCS_TIMEOUT")) {
    mode_ = FlightMode::kLand;
    warnings_.emplace_back("Failsafe: the ground station is silent");
  }
}

void EmulatedModes::detect_landing(const EmulatedAutopilot::Senses& senses) {
  const bool may_land = is_px4() || landed_ || mode_ == FlightMode::kLand;
  const bool resting = senses.on_ground && may_land && command_.thrust < settings_.hover_thrust / 2;
  if (!resting || !armed_) resting_since_ = now_;
  landed_ = resting && (landed_ || !armed_ || now_ - resting_since_ >= kRestToBeLanded);
  has_flown_ = has_flown_ || !landed_;
  const double wait_s =
      has_flown_ ? seconds(kRestToDisarmAfterFlight) : parameter(is_px4() ? "COM_DISARM_PRFLT" : "DISARM_DELAY");
  if (wait_s > 0 && seconds(now_ - resting_since_) >= wait_s) set_armed(false);
}

void EmulatedModes::step(Time now, const EmulatedAutopilot::Senses& senses) {
  now_ = now;
  apply_failsafes();
  command_ = steer(senses);
  detect_landing(senses);
}

}  // namespace myotis::mavlink
