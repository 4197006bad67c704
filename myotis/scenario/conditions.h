#pragma once

#include <array>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/core/rig_errors.h"

namespace myotis {

class KeyReader;

/// Under kIdeal a UAV knows its rig exactly. Under kField it has the errors of a real one, and is told none of them.
enum class Conditions { kIdeal, kField };
/// As written in files, in the order of Conditions.
inline constexpr std::array<std::string_view, 2> kConditionNames{"ideal", "field"};

/// The errors that a scenario fixes, by name. Too few numbers are repeated over the axes or the sensors.
using GivenErrors = std::map<std::string, std::vector<double>, std::less<>>;

/// The group `errors`.
GivenErrors read_error_keys(KeyReader& keys);

/// Giving one error leaves the draws of the others as they were.
RigErrors draw_errors(Conditions conditions, const GivenErrors& given, Random random);

}  // namespace myotis
