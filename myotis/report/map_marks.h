#pragma once

#include <string>

#include "myotis/report/map_view.h"

namespace myotis::html {

/// The symbols that the marks refer to; once a page.
std::string mark_definitions();

/// Paths, goals, artifacts and all else that lies on top of the map.
std::string draw_marks(const RunRecord& run, const MapView& view);

std::string marks_legend(const RunRecord& run);

}  // namespace myotis::html
