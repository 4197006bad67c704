#pragma once

#include <string>

#include "myotis/briefing/briefing.h"

namespace myotis {

struct PlanDrawing {
  /// Its size is in millimetres, and fits an A4 page.
  std::string svg;
  /// 500 for 1:500.
  int scale = 1;
};

/// Of one of the briefing's levels, with x to the right and y up.
PlanDrawing draw_plan(const Briefing& briefing, std::size_t level);

/// What the plans' signs mean, as HTML.
std::string plan_legend();

}  // namespace myotis
