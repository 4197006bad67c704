#pragma once

#include <string>

#include "myotis/io/run_record.h"

// The parts of the report, in order.
namespace myotis::html {

/// The score, what went wrong, and each UAV's figures.
std::string headline_section(const RunRecord& run);
std::string map_section(const RunRecord& run);
/// The score over time, and the tables of reports, missed artifacts and commands.
std::string score_section(const RunRecord& run);
/// One UAV's states, plots and log.
std::string flight_section(const RunRecord& run, std::size_t flight_index);
/// Empty if the run had no radio network.
std::string radio_section(const RunRecord& run);

}  // namespace myotis::html
