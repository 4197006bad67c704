#pragma once

#include <string>

#include "myotis/briefing/briefing.h"

// The bytes of a briefing's files. docs/briefing.md describes them.
namespace myotis {

/// One file that needs no other, and no script.
std::string briefing_html(const Briefing& briefing);
std::string routes_geojson(const Briefing& briefing);
std::string map_las(const Briefing& briefing);
std::string map_glb(const Briefing& briefing);
std::string plan_dxf(const Briefing& briefing);

}  // namespace myotis
