#include "myotis/mission/way_back.h"

#include <algorithm>

namespace myotis {
namespace {

/// How many of the line's points come before it enters a block.
std::size_t points_before_block(std::span<const Vec3> line, const KeepOuts& keep_outs) {
  const auto is_blocked = [&](const Vec3& point) { return keep_outs.contains(point, KeepOut::Owner::kOperator); };
  return std::find_if(std::ranges::find_if_not(line, is_blocked), line.end(), is_blocked) - line.begin();
}

}  // namespace

std::vector<Vec3> way_back(const Situation& situation) {
  std::vector<Vec3> way = situation.world.visits.way_home();
  const std::size_t open = points_before_block(way, situation.keep_outs);
  // One place fewer leaves the vehicle's body outside too.
  if (open < way.size()) way.resize(std::max<std::size_t>(open - 1, 1));
  return way;
}

bool enters_block(std::span<const Vec3> line, const KeepOuts& keep_outs) {
  return points_before_block(line, keep_outs) < line.size();
}

}  // namespace myotis
