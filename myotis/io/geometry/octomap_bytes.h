#pragma once

#include <string>

#include "myotis/core/site_grid.h"
#include "myotis/mapping/map_record.h"

namespace myotis {

/// Begins the comment in a file's header that gives the x, y and z from which its coordinates count.
inline constexpr std::string_view kOctomapOriginComment = "# origin ";

/// The free and occupied cells as an OctoMap `.bt` file. That format reaches 32,768 cells from its origin, so a map
/// that lies further out is written about another origin. Only the cells of one that is too wide are doubled until it
/// fits.
std::string octomap_bytes(const MapRecord& map, const SiteGrid& site = {});

}  // namespace myotis
