#pragma once

#include <optional>

#include "myotis/links/mavlink/messages.h"
#include "myotis/links/mavlink/parameters.h"

namespace myotis::mavlink {

/// Reads one autopilot's version and parameters, and says which of them are wrong. It writes none.
class FirmwareCheck {
 public:
  FirmwareCheck(const AutopilotSettings& settings, Firmware firmware, std::uint8_t system);

  /// Goes round the parameters, so that it notices a change. While `armed`, only round those that it lacks.
  std::optional<ParamRequestRead> next_question(bool armed);
  void on(const ParamValue& param);
  void on(const FirmwareVersion& version) { version_ = version; }

  const std::optional<FirmwareVersion>& version() const { return version_; }
  /// ArduPilot divides even an offboard thrust by the cosine of the tilt, unless that is turned off.
  bool boosts_thrust_for_tilt() const;
  /// Each as "cause; cure". `battery_v` is 0 if unknown.
  std::vector<std::string> problems(double battery_v) const;

 private:
  std::optional<double> value_of(std::string_view name) const;
  bool is_checked(std::string_view name) const;
  std::optional<std::string> version_problem() const;
  std::optional<std::string> battery_threshold_problem(double battery_v) const;

  AutopilotSettings settings_;
  Firmware firmware_;
  std::uint8_t system_;
  std::vector<ParameterRule> rules_;
  std::vector<std::string> names_;
  std::size_t next_name_ = 0;
  Parameters values_;
  std::optional<FirmwareVersion> version_;
};

}  // namespace myotis::mavlink
