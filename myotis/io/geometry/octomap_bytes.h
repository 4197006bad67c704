#pragma once

#include <string>

#include "myotis/mapping/map_record.h"

namespace myotis {

/// The free and occupied cells as an OctoMap `.bt` file. That format reaches 32,768 cells from the origin; for a map
/// that lies further out the cells are doubled in size until it fits.
std::string octomap_bytes(const MapRecord& map);

}  // namespace myotis
