#pragma once

#include <vector>

#include "myotis/core/readings.h"

namespace myotis {

/// One box for each group of one class that overlap, the best first. It has its group's best score, and edges that the
/// group has voted on. Areas and scores must be above 0.
std::vector<Detection> merge_boxes(std::vector<Detection> boxes);

/// Adds boxes found at a coarser scale. Each takes the place of the boxes of its class that lie within it, unless it is
/// far less sure than they are. The best comes first.
std::vector<Detection> replace_parts(std::vector<Detection> boxes, const std::vector<Detection>& wholes);

}  // namespace myotis
