#include "myotis/links/mavlink/firmware_check.h"

#include <fmt/format.h>

#include <bit>
#include <cmath>

namespace myotis::mavlink {
namespace {

/// The first with EKF2_EV_CTRL.
constexpr FirmwareVersion kOldestPx4{1, 14};
/// No lithium cell that still carries a vehicle falls below this share of its voltage at the start.
constexpr double kLeastVoltageShare = 0.7;

}  // namespace

FirmwareCheck::FirmwareCheck(const AutopilotSettings& settings, Firmware firmware, std::uint8_t system)
    : settings_(settings), firmware_(firmware), system_(system), rules_(parameter_rules(firmware, settings, system)) {
  std::erase_if(rules_, [&](const ParameterRule& rule) { return !is_checked(rule.name); });
  for (const ParameterRule& rule : rules_) names_.push_back(rule.name);
  if (firmware == Firmware::kArduPilot)
    names_.insert(names_.end(), {"ATC_ANGLE_BOOST", "BATT_LOW_VOLT", "BATT_LOW_MAH"});
}

bool FirmwareCheck::is_checked(std::string_view name) const {
  return std::ranges::count(settings_.unchecked_parameters, name) == 0;
}

std::optional<ParamRequestRead> FirmwareCheck::next_question(bool armed) {
  if (names_.empty()) return std::nullopt;
  const std::string& name = names_[next_name_++ % names_.size()];
  if (armed && values_.contains(name)) return std::nullopt;
  return ParamRequestRead{-1, system_, kAutopilotComponent, field_of<16>(name)};
}

void FirmwareCheck::on(const ParamValue& param) {
  const std::string name(text_of(param.name));
  const bool as_bits = firmware_ == Firmware::kPx4 && param.type == ParamValue::kInt32;
  const double value = as_bits ? static_cast<double>(std::bit_cast<std::int32_t>(param.value)) : param.value;
  if (std::isfinite(value) && std::ranges::count(names_, name) > 0) values_[name] = value;
}

std::optional<double> FirmwareCheck::value_of(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::nullopt : std::optional(found->second);
}

bool FirmwareCheck::boosts_thrust_for_tilt() const {
  return firmware_ == Firmware::kArduPilot && value_of("ATC_ANGLE_BOOST") != 0.0;
}

std::optional<std::string> FirmwareCheck::version_problem() const {
  if (!version_) return "it has not told its version; check the line that leads to it";
  const auto too_old = [&](const FirmwareVersion& oldest, std::string_view lack, std::string_view other_cure) {
    return fmt::format("{} {}.{}.{} {}; use {}.{} or later{}", name_of(firmware_), version_->major, version_->minor,
                       version_->patch, lack, oldest.major, oldest.minor, other_cure);
  };
  if (firmware_ == Firmware::kPx4) {
    if (version_ >= kOldestPx4 || !settings_.external_vision) return std::nullopt;
    return too_old(kOldestPx4, "has other parameters for external vision", ", or turn off autopilot.external_vision");
  }
  if (version_ < kArduPilotWithRates) return too_old(kArduPilotWithRates, "does not obey body rates", "");
  if (version_ >= kArduPilotWithImu || !settings_.needs_imu) return std::nullopt;
  return too_old(kArduPilotWithImu, "cannot send HIGHRES_IMU", ", or give an imu.topic");
}

std::optional<std::string> FirmwareCheck::battery_threshold_problem(double battery_v) const {
  if (firmware_ != Firmware::kArduPilot || !is_checked("BATT_LOW_VOLT") || !is_checked("BATT_LOW_MAH")) {
    return std::nullopt;
  }
  const double low_v = value_of("BATT_LOW_VOLT").value_or(0);
  if (value_of("BATT_LOW_MAH") > 0.0 || low_v > kLeastVoltageShare * battery_v) return std::nullopt;
  return fmt::format(
      "BATT_LOW_MAH is 0, and BATT_LOW_VOLT is {:.3g} for a battery of {:.3g} V; set either, so that BATT_FS_LOW_ACT "
      "can act",
      low_v, battery_v);
}

std::vector<std::string> FirmwareCheck::problems(double battery_v) const {
  std::vector<std::string> problems;
  if (const std::optional<std::string> problem = version_problem()) problems.push_back(*problem);
  std::vector<std::string_view> untold;
  for (const ParameterRule& rule : rules_) {
    const std::optional<double> value = value_of(rule.name);
    if (!value) {
      untold.push_back(rule.name);
    } else if (!rule.accepts(*value)) {
      problems.push_back(
          fmt::format("{} is {:.7g}; set it to {}, so that {}", rule.name, *value, rule.wanted, rule.purpose));
    }
  }
  if (!untold.empty()) {
    problems.push_back(
        fmt::format("it has not told its {}; if this firmware has other names, set those and list these under "
                    "autopilot.unchecked_parameters",
                    fmt::join(untold, ", ")));
  }
  if (const std::optional<std::string> problem = battery_threshold_problem(battery_v)) problems.push_back(*problem);
  return problems;
}

}  // namespace myotis::mavlink
