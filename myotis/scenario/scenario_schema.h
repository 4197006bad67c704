#pragma once

#include <string>

namespace myotis {

/// A JSON Schema of the scenario file, for editors. It knows each key's type and range, but not which keys go together.
std::string scenario_schema_json();

}  // namespace myotis
