#include "myotis/onboard/watchdog.h"

namespace myotis {
namespace {

using FailsafeKind = Failsafe::Kind;

constexpr Duration kHoldAfterStall = std::chrono::milliseconds(700);
constexpr Duration kLandAfterStall = std::chrono::seconds(5);
/// By then the autopilot has given up on the setpoints.
constexpr Duration kLongestControlPause = std::chrono::seconds(1);
constexpr Duration kImuLostAfter = std::chrono::milliseconds(500);
constexpr Duration kFixesLostAfter = std::chrono::milliseconds(1500);
/// With neither sensor, nothing corrects the believed tilt, and a second of that can end at 45°.
constexpr Duration kLongestBlindFlight = std::chrono::milliseconds(250);
/// A scan waits for the IMU until that counts as failed, and only then gives its fix.
constexpr Duration kWaitingScanTime = std::chrono::milliseconds(50);
/// The mission's own landing without a LiDAR is over well before.
constexpr Duration kLongestReckoning = std::chrono::seconds(30);
constexpr double kStillMps = 0.05;
constexpr Duration kDownAfterStill = std::chrono::seconds(5);

}  // namespace

Failsafe Watchdog::check(Time now, const VitalSigns& signs) {
  if (!signs.imu_failed) imu_alive_ = now;
  if (verdict_.kind < FailsafeKind::kRelease || !(signs.speed_mps < kStillMps)) last_moved_ = now;
  const Failsafe found = judge(now, signs);
  if (verdict_.kind < FailsafeKind::kLand || found.kind > verdict_.kind) verdict_ = found;
  last_check_ = now;
  return verdict_;
}

Failsafe Watchdog::judge(Time now, const VitalSigns& signs) const {
  if (verdict_.kind >= FailsafeKind::kRelease) {
    // Without the IMU or the commands, the odometry would lose its way and mislead the team.
    const bool down = !signs.armed || now - imu_alive_ > kImuLostAfter ||
                      (!signs.autopilot_heard && now - last_moved_ > kDownAfterStill);
    return down ? Failsafe{FailsafeKind::kDown, verdict_.reason} : verdict_;
  }
  if (signs.control_lost || (signs.airborne && !signs.in_control)) {
    return {FailsafeKind::kRelease, "the pilot or the autopilot has the flight"};
  }
  if (signs.airborne) return judge_flight(now, signs);
  return signs.stop_wanted ? Failsafe{FailsafeKind::kRelease, "asked to stop"} : Failsafe{};
}

Failsafe Watchdog::judge_flight(Time now, const VitalSigns& signs) const {
  const Duration stall = now - signs.navigation_alive;
  const bool stalled = stall > kHoldAfterStall;
  const bool no_imu = now - imu_alive_ > kImuLostAfter;
  const bool no_fixes = now - signs.last_fix > kFixesLostAfter;
  if (now - last_check_.value_or(now) > kLongestControlPause) return {FailsafeKind::kRelease, "control has stalled"};
  if (now - imu_alive_ > kWaitingScanTime && now - signs.last_fix > kLongestBlindFlight)
    return {FailsafeKind::kRelease, "neither the IMU nor the LiDAR works"};
  if (now - signs.last_fix > kLongestReckoning) return {FailsafeKind::kRelease, "too long without the LiDAR"};
  // Without the IMU, only the map can tell a landing where the floor is.
  if (no_imu && (stalled || signs.stop_wanted || verdict_.kind == FailsafeKind::kLand)) {
    return {FailsafeKind::kRelease, "it cannot land without the IMU or the map"};
  }
  if (signs.stop_wanted) return {FailsafeKind::kLand, "asked to stop"};
  if (stall > kLandAfterStall || (stalled && no_fixes)) return {FailsafeKind::kLand, "navigation has stopped"};
  return stalled ? Failsafe{FailsafeKind::kHold, "navigation is late; holding"} : Failsafe{};
}

}  // namespace myotis
