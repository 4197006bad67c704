#include "myotis/io/spelling.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "myotis/io/text_file.h"

namespace myotis {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  constexpr std::size_t kLetters = 100;
  std::vector<std::size_t> row(std::min(b.size(), kLetters) + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a.substr(0, kLetters)) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter != b[j - 1])}));
    }
  }
  return row.back();
}

bool could_mean(std::string_view written, std::string_view name) {
  const std::string plain = lower_case(written);
  return edit_distance(plain, name) <= (name.size() > 3 ? 2U : 1U) || name.starts_with(plain + '_');
}

}  // namespace myotis
