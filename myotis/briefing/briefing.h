#pragma once

#include "myotis/briefing/foot_route.h"
#include "myotis/briefing/knowledge.h"
#include "myotis/briefing/levels.h"
#include "myotis/survey/merged_surface.h"

namespace myotis {

/// All that the hand-over says, in whatever format.
struct Briefing {
  /// Floor that no camera has seen.
  struct Patch {
    Vec3 position = Vec3::Zero();
    double area_m2 = 0;
  };

  /// With the dangers that the walls tell of, too.
  Knowledge known;
  /// One for each survivor, who are the first of the finds.
  std::vector<FootRoute> routes;
  std::vector<Level> levels;
  std::vector<WallPoint> surface;
  double floor_m2 = 0;
  double unsearched_m2 = 0;
  /// The largest, in order of size.
  std::vector<Patch> unsearched;
  /// Of the pieces of wall, those that have arrived only in their coarse form.
  double coarse_share = 0;
};

Briefing prepare_briefing(Knowledge known);

/// As on the plans: "A3", "H1", "U2". The last two count from 0.
std::string tag_of(const Find& find);
std::string tag_of_danger(std::size_t index);
std::string tag_of_patch(std::size_t index);

/// One sentence on whether a survivor can be reached on foot.
std::string verdict_on(const FootRoute& route, const Find& survivor);

}  // namespace myotis
