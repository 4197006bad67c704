#pragma once

#include <span>
#include <vector>

#include "myotis/mission/situation.h"

namespace myotis {

/// The way that the UAV came, without its loops. It ends short of any area that the operator has blocked; the UAV's own
/// keep-outs do not count, since it has flown there.
std::vector<Vec3> way_back(const Situation& situation);

/// Whether the line enters an area that the operator has blocked. It may begin in one.
bool enters_block(std::span<const Vec3> line, const KeepOuts& keep_outs);

}  // namespace myotis
