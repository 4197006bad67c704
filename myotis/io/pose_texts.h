#pragma once

#include <string>
#include <vector>

#include "myotis/core/site_grid.h"
#include "myotis/slam/slam_record.h"

namespace myotis {

/// "time x y z qx qy qz qw" and a newline.
std::string tum_line(Time time, const Pose& pose);

/// For poses with a `time` and a `T_world_body`.
template <typename Stamped>
std::string tum_text(const std::vector<Stamped>& poses, const SiteGrid& site = {}) {
  std::string text;
  for (const Stamped& pose : poses) text += tum_line(pose.time, site.in_grid(pose.T_world_body));
  return text;
}

/// Rows of `time_s,other,other_time_s,x,y,z,kept`: see SlamRecord::Closure.
std::string closures_csv(const SlamRecord& slam);

}  // namespace myotis
