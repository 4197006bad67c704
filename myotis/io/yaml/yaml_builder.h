#pragma once

#include <functional>
#include <string>

#include "myotis/io/yaml/yaml_value.h"

namespace myotis {

/// The one document in `text`, within the limits of input_limits.h. `place` names a line, counted from 1. Throws
/// InputError.
YamlValue build_yaml(const std::string& text, const std::function<std::string(int line)>& place);

}  // namespace myotis
