#pragma once

#include <algorithm>
#include <optional>

#include "myotis/core/time.h"
#include "myotis/links/mavlink/messages.h"

namespace myotis::mavlink {

/// Turns the autopilot's battery reports into seconds of flight until the reserve. In flight it takes the autopilot's
/// own seconds if there are any; otherwise it divides the charge by the drain, first as stated and then as measured.
class BatteryGauge {
 public:
  BatteryGauge(double endurance_s, double reserve) : endurance_s_(endurance_s), reserve_(reserve) {}

  /// Nothing if the report gives no charge.
  std::optional<double> remaining_s(Time now, const BatteryStatus& status, bool flying) {
    if (status.remaining_percent < 0 || status.remaining_percent > 100) return std::nullopt;
    const double charge = status.remaining_percent / 100.0;
    // The charge comes in whole percent, so only the moments at which it steps down tell the drain.
    if (!flying) {
      first_step_.reset();
    } else if (charge < lowest_charge_) {
      if (!first_step_) first_step_ = {now, charge};
      drain_per_s_ = (kTrustInStatedS / endurance_s_ + first_step_->charge - charge) /
                     (kTrustInStatedS + seconds(now - first_step_->time));
    }
    lowest_charge_ = flying ? std::min(charge, lowest_charge_) : charge;

    const double usable = charge - reserve_;
    if (usable <= 0) return 0;
    return flying && status.remaining_s > 0 ? status.remaining_s * usable / charge : usable / drain_per_s_;
  }

 private:
  struct Step {
    Time time;
    double charge;
  };
  /// The stated endurance weighs as much as this long a measurement.
  static constexpr double kTrustInStatedS = 20;

  double endurance_s_;
  double reserve_;
  double drain_per_s_ = 1 / endurance_s_;
  double lowest_charge_ = 0;
  std::optional<Step> first_step_;
};

}  // namespace myotis::mavlink
