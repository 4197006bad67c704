#pragma once

#include <string>

#include "myotis/report/run_record.h"

namespace myotis::html {

/// The run as JSON for the report's viewer, with no '<' in it. Maps, paths and events are thinned to budgets that the
/// UAVs share, which keep them under 21 MB however long the mission, even if nothing compresses.
std::string viewer_scene_json(const RunRecord& run);

}  // namespace myotis::html
