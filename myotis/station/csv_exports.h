#pragma once

#include <string>

#include "myotis/station/station.h"

namespace myotis {

/// With the columns of a run's reports.csv.
std::string base_reports_csv(const BaseStation& base);

}  // namespace myotis
