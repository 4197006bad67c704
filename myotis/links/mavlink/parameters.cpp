#include "myotis/links/mavlink/parameters.h"

#include <fmt/format.h>

#include <algorithm>

namespace myotis {
namespace {

using Rules = std::vector<ParameterRule>;

/// For the pilot to get from arming to the switch, and for the autopilot to enter offboard mode.
constexpr double kApprovalS = 5;
constexpr double kAdvisedWaitS = 30;

ParameterRule exactly(std::string name, int wanted, std::string_view purpose) {
  return {std::move(name), static_cast<double>(wanted), [=](double value) { return value == wanted; },
          std::to_string(wanted), purpose};
}

ParameterRule with_bits(std::string name, int bits, std::string_view purpose) {
  return {std::move(name), static_cast<double>(bits), [=](double value) { return has_bits(value, bits); },
          fmt::format("{}, or add those bits", bits), purpose};
}

ParameterRule between(std::string name, double least, double advised, double most, std::string_view purpose) {
  // The wire rounds to float.
  const auto accepts = [low = static_cast<float>(least), high = static_cast<float>(most)](double value) {
    return static_cast<float>(value) >= low && static_cast<float>(value) <= high;
  };
  return {std::move(name), advised, accepts, fmt::format("{} ({} to {})", advised, least, most), purpose};
}

/// Zero or less turns the timer off.
ParameterRule disarming_timer(std::string name, const AutopilotSettings& settings) {
  const double least_s = settings.takeoff_delay_s + kApprovalS;
  return {std::move(name), std::ceil(least_s + kAdvisedWaitS),
          [=](double value) { return value <= 0 || value >= least_s; }, fmt::format("{} or more", least_s),
          "it stays armed until the take-off"};
}

Rules px4_rules(const AutopilotSettings& settings) {
  Rules rules{exactly("MAV_FWDEXTSP", 1, "it obeys setpoints"),
              between("COM_OF_LOSS_T", 0.1, 0.3, 0.5, "it soon notices that setpoints have stopped"),
              exactly("COM_OBL_RC_ACT", 4, "it lands when setpoints stop"),
              with_bits("COM_RCL_EXCEPT", 4, "Offboard goes on without the RC"),
              exactly("NAV_RCL_ACT", 3, "other modes land without the RC, and do not climb to return"),
              exactly("COM_LOW_BAT_ACT", 2, "it lands on a low battery"),
              disarming_timer("COM_DISARM_PRFLT", settings)};
  if (!settings.external_vision) return rules;
  rules.insert(rules.end(),
               {exactly("EKF2_EV_CTRL", 15, "it uses our position, height, velocity and heading"),
                exactly("EKF2_HGT_REF", 3, "its height follows ours"),
                exactly("EKF2_MAG_TYPE", 5, "no compass contradicts our heading"),
                exactly("EKF2_GPS_CTRL", 0, "no GPS contradicts our position"),
                exactly("EKF2_NOAID_TOUT", 10'000'000, "it holds its position for 10 s without us"),
                between("EKF2_EVP_NOISE", 0.3, 0.5, 1, "it does not take our errors for its IMU's"),
                between("EKF2_EVV_NOISE", 0.3, 0.5, 1, "it does not take our errors for its IMU's"),
                between("MPC_ACC_HOR", 4, 5, 10, "its landing brakes hard"),
                between("MPC_JERK_AUTO", 15, 20, 80, "its landing brakes at once"),
                between("MPC_XY_TRAJ_P", 0.1, 0.1, 0.2, "its landing does not rush back to where it began")});
  return rules;
}

Rules ardupilot_rules(const AutopilotSettings& settings, int system_id) {
  constexpr int kExternalNav = 6;
  Rules rules{
      with_bits("GUID_OPTIONS", kThrustAsThrust, "it does not read thrust as a climb rate"),
      between("GUID_TIMEOUT", 0.1, 0.3, 0.5, "it soon notices that setpoints have stopped"),
      exactly("SYSID_MYGCS", system_id, "its ground-station failsafe watches Myotis"),
      exactly("FS_GCS_ENABLE", 5, "it lands when Myotis falls silent"),
      between("FS_GCS_TIMEOUT", 1, 1, 2, "it soon notices that Myotis is silent"),
      exactly("FS_THR_ENABLE", 3, "other modes land without the RC, and do not climb to return"),
      with_bits("FS_OPTIONS", 4 | 8 | 16, "Myotis flies and lands without the RC, and the pilot without Myotis"),
      exactly("BATT_FS_LOW_ACT", 1, "it lands on a low battery"),
      disarming_timer("DISARM_DELAY", settings)};
  if (!settings.external_vision) return rules;
  rules.insert(rules.end(),
               {exactly("VISO_TYPE", 1, "it reads our odometry"),
                exactly("EK3_SRC1_POSXY", kExternalNav, "it uses our position"),
                exactly("EK3_SRC1_VELXY", kExternalNav, "it uses our velocity"),
                exactly("EK3_SRC1_POSZ", kExternalNav, "it uses our height"),
                exactly("EK3_SRC1_VELZ", kExternalNav, "it uses our climb rate"),
                exactly("EK3_SRC1_YAW", kExternalNav, "it uses our heading"),
                between("PSC_JERK_XY", 15, 20, 50, "its landing brakes at once"),
                between("WPNAV_ACCEL", 400, 500, 1000, "its landing brakes hard"),
                between("PSC_VELXY_IMAX", 20, 100, 150, "its landing does not take a braking tilt for wind")});
  return rules;
}

}  // namespace

bool has_bits(double value, int bits) {
  return value >= 0 && value <= INT32_MAX && (static_cast<int>(value) & bits) == bits;
}

std::vector<ParameterRule> parameter_rules(Firmware firmware, const AutopilotSettings& settings, int system_id) {
  return firmware == Firmware::kPx4 ? px4_rules(settings) : ardupilot_rules(settings, system_id);
}

Parameters advised_parameters(Firmware firmware, const AutopilotSettings& settings, int system_id) {
  Parameters parameters;
  for (const ParameterRule& rule : parameter_rules(firmware, settings, system_id)) parameters[rule.name] = rule.advised;
  return parameters;
}

}  // namespace myotis
