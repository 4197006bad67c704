#pragma once

#include <string_view>

#include "myotis/base/verdict_names.h"

// What the API and the database call things.
namespace myotis {

inline constexpr int kApiVersion = 1;

inline std::string_view reporter_name(bool by_operator) { return by_operator ? "operator" : "arbiter"; }

}  // namespace myotis
