#pragma once

#include <cstddef>
#include <string_view>

namespace myotis {

/// Letters to add, drop or change. Only the first hundred of each word count.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// Whether `written` is `name` but for letter case, a slip of the finger or a forgotten unit.
bool could_mean(std::string_view written, std::string_view name);

}  // namespace myotis
