#include "myotis/core/team.h"

#include <array>

namespace myotis {

std::string_view name_of(MissionState state) {
  static constexpr std::array kNames{"checking health",
                                     "waiting for approval",
                                     "ready for take-off",
                                     "taking off",
                                     "flying through gate",
                                     "exploring",
                                     "flying to position",
                                     "stopped",
                                     "backtracking",
                                     "avoiding collision",
                                     "returning",
                                     "flying to landing spot",
                                     "landing",
                                     "finished"};
  return kNames.at(static_cast<std::size_t>(state));
}

}  // namespace myotis
