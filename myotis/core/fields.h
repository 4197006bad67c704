#pragma once

#include <limits>
#include <string_view>
#include <variant>
#include <vector>

namespace myotis {

struct Field;

/// A settings struct lists its members once, in `Fields fields()`; reading, range checks and printing work from that.
using Fields = std::vector<Field>;

/// One setting with the range allowed, or a named group of them. It points into the struct that listed it.
struct Field {
  std::string_view name;
  std::variant<double*, int*, bool*, Fields> value;
  double min = 0;
  double max = std::numeric_limits<double>::infinity();
};

}  // namespace myotis
