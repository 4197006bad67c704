#include "myotis/report/sections.h"
#include "myotis/report/viewer_scene.h"

namespace myotis::html {

std::string viewer_section(const RunRecord& run) {
  return "<h2>In 3D</h2>\n<p>The maps are those at the end. On the timeline, each part appears when the path first "
         "comes near it.</p>\n<div id='viewer'><noscript><p class='warn'>This view needs "
         "JavaScript.</p></noscript></div>\n"
         "<script type='application/json' id='viewer-scene'>" +
         viewer_scene_json(run) + "</script>\n";
}

}  // namespace myotis::html
