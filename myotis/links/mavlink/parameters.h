#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "myotis/links/mavlink/autopilot_session.h"
#include "myotis/links/mavlink/firmware.h"

namespace myotis {

/// An autopilot's parameters, by name.
using Parameters = std::map<std::string, double, std::less<>>;

/// What one parameter must be for Myotis to fly. docs/links.md lists them all.
struct ParameterRule {
  std::string name;
  /// The value to set.
  double advised;
  std::function<bool(double)> accepts;
  /// Follows "set it to".
  std::string wanted;
  /// Follows "so that".
  std::string_view purpose;
};

/// `system_id` is the autopilot's.
std::vector<ParameterRule> parameter_rules(Firmware firmware, const AutopilotSettings& settings, int system_id);
/// The advised value of each rule.
Parameters advised_parameters(Firmware firmware, const AutopilotSettings& settings, int system_id);

/// The bit of GUID_OPTIONS without which ArduPilot reads thrust as a climb rate.
inline constexpr int kThrustAsThrust = 8;

/// Whether `value` is a bit mask with all of `bits` set.
bool has_bits(double value, int bits);

}  // namespace myotis
