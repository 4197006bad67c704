#pragma once

#include <string>

#include "myotis/report/map_view.h"
#include "myotis/slam/slam_record.h"

namespace myotis::html {

/// A line between the two places of each closure that the track called `name` found. Its own number is `own`.
std::string closure_marks(const SlamRecord& slam, NodeId own, std::string_view name, const MapView& view);
std::string closure_legend();

}  // namespace myotis::html
