#include "myotis/io/calibration/number_list.h"

#include <fmt/format.h>

#include <cmath>

#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"

namespace myotis {

std::vector<double> number_list(const YamlValue& list, std::string_view name, std::size_t count) {
  if (list.kind != YamlValue::Kind::kList || list.items.size() != count) {
    throw InputError(
        fmt::format("{}: {} is not a list of {} numbers; give one, as in [0.5, 2, ...]", list.where, name, count));
  }
  std::vector<double> numbers;
  for (const YamlValue& item : list.items) {
    numbers.push_back(parse_number(item.text).value_or(NAN));
    if (!(std::abs(numbers.back()) <= kMaxSurveyedM)) {
      throw InputError(
          fmt::format("{}: {} holds '{}'; give a plain number within ±{}", item.where, name, item.text, kMaxSurveyedM));
    }
  }
  return numbers;
}

}  // namespace myotis
