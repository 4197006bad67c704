#pragma once

#include "myotis/base/base_station.h"
#include "myotis/survey/team_walls.h"

namespace myotis {

WallNews wall_news_of(const BaseStation& base);

}  // namespace myotis
