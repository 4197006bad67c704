#pragma once

#include <span>
#include <string>
#include <string_view>

#include "myotis/report/run_record.h"

// The text files of a run's folder.
namespace myotis {

std::string summary_json(const RunRecord& run);
std::string reports_csv(std::span<const RunRecord::Report> reports, const SiteGrid& site);
std::string events_csv(std::span<const UavEvent> events, const SiteGrid& site);

}  // namespace myotis
