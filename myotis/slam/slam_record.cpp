#include "myotis/slam/slam_record.h"

#include <algorithm>

namespace myotis {

std::size_t SlamRecord::closures_kept() const { return std::ranges::count(closures, true, &Closure::kept); }

}  // namespace myotis
