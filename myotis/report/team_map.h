#pragma once

#include <vector>

#include "myotis/mapping/map_record.h"

namespace myotis {

/// The centres of the cells that any of the maps has occupied, each once. The maps must share one frame.
std::vector<Vec3f> joined_cells(const std::vector<const MapRecord*>& maps);

}  // namespace myotis
