#pragma once

#include <filesystem>

#include "myotis/base/site_ties.h"
#include "myotis/io/yaml/key_reader.h"

namespace myotis {

/// The optional group `site_ties` of a scenario or a base's file. The scan's path is relative to `folder`, and its
/// points are in the `site`'s grid.
SiteTies read_site_tie_keys(KeyReader& keys, const std::filesystem::path& folder, const SiteGrid& site);

}  // namespace myotis
