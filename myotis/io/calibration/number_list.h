#pragma once

#include <vector>

#include "myotis/io/yaml/yaml_value.h"

namespace myotis {

/// Large enough for coordinates in a national grid.
inline constexpr double kMaxSurveyedM = 1e8;

/// Throws InputError, which calls it `name`, unless `list` holds `count` numbers within ±kMaxSurveyedM.
std::vector<double> number_list(const YamlValue& list, std::string_view name, std::size_t count);

}  // namespace myotis
