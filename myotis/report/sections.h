#pragma once

#include <functional>
#include <string>

#include "myotis/report/map_view.h"
#include "myotis/report/run_record.h"

// The parts of the report, in order.
namespace myotis::html {

/// The score, what went wrong, and each UAV's figures.
std::string headline_section(const RunRecord& run);
/// The place of the viewer, and the scene that it shows; once a page.
std::string viewer_section(const RunRecord& run);
std::string map_section(const RunRecord& run);
/// The key to heights, and the maps from above and from the side, each under the shapes that `marks` gives for it.
std::string map_drawings(const RunRecord& run, const std::function<std::string(const MapView&)>& marks);
/// The score over time, and the tables of reports, missed artifacts and commands.
std::string score_section(const RunRecord& run);
/// One UAV's states, plots and log.
std::string flight_section(const RunRecord& run, std::size_t flight_index);
/// Empty if the run had no radio network.
std::string radio_section(const RunRecord& run);

}  // namespace myotis::html
