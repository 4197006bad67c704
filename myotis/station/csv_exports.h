#pragma once

#include <string>

#include "myotis/station/station.h"

namespace myotis {

/// For a rescue team: the hypotheses that the operator has not rejected. A spreadsheet takes no name for a formula.
std::string artifact_queue_csv(const StationState& state);
/// With the columns of a run's reports.csv.
std::string base_reports_csv(const BaseStation& base);

}  // namespace myotis
