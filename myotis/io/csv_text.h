#pragma once

#include <string>
#include <string_view>

#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

namespace myotis {

/// In quotes only if it needs them.
std::string quoted_for_csv(std::string_view text);
/// The same for text that no spreadsheet may take for a formula: if it starts like one, an apostrophe goes first.
std::string inert_for_csv(std::string_view text);

/// The cells of `time_s,class,x,y,z`, with no line end.
std::string time_kind_position_csv(Time time, std::string_view kind, const Vec3& position);

}  // namespace myotis
