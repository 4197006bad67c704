#pragma once

#include <optional>

#include "myotis/base/site_ties.h"
#include "myotis/core/fields.h"
#include "myotis/core/geometry.h"
#include "myotis/core/site_grid.h"
#include "myotis/core/time.h"

namespace myotis {

struct BaseSettings {
  /// Hypotheses of different UAVs this close are one artifact. A little more than their frames can drift apart.
  double merge_radius_m = 3.5;
  /// When the schedule allows the first report. Survivors are not on the schedule.
  double first_report_s = 100;
  /// The share of the reports that the schedule releases, evenly, before the final phase.
  double early_share = 0.4;
  /// In this last part of the mission no report is held back.
  double final_phase_s = 120;
  /// An alarm is raised for a flying UAV that has not been heard for this long...
  double silent_alarm_s = 10;
  /// ...and for one that has less than this of its battery to spare beyond the way home.
  double low_battery_s = 60;

  Fields fields() {
    return {{"merge_radius_m", &merge_radius_m, 0, 20}, {"first_report_s", &first_report_s},
            {"early_share", &early_share, 0, 1},        {"final_phase_s", &final_phase_s, 1},
            {"silent_alarm_s", &silent_alarm_s, 2},     {"low_battery_s", &low_battery_s}};
  }
};

/// All that the base is told before the mission.
struct BaseConfig {
  /// No report is made after it.
  Time mission_end = time_at(3600);
  int report_limit = 25;
  /// Hypotheses well outside are not reported.
  std::optional<Box> bounds;
  /// Their NodeIds are 1 .. uav_count.
  int uav_count = 1;
  BaseSettings settings;
  /// For the files that it exports.
  SiteGrid site;
  SiteTies site_ties;
};

}  // namespace myotis
