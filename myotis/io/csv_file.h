#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace myotis {

struct CsvRow {
  /// "FILE:LINE".
  std::string where;
  /// Trimmed, by the column's name in lower case.
  std::map<std::string, std::string, std::less<>> cells;
  /// Whether some number in the file has a decimal comma, which makes a point a likely thousands separator.
  bool decimal_commas = false;

  /// Empty if the file has no such column.
  std::string text(std::string_view column) const;
  /// Throws InputError unless the cell holds a number within ±`limit`.
  double number(std::string_view column, double limit) const;
};

/// The rows below the first line that names all of `columns`, in any order and letter case. Cells are separated by
/// commas, semicolons or tabs, and may be quoted. Blank rows, and lines that start with #, are left out.
std::vector<CsvRow> read_csv_file(const std::filesystem::path& file, const std::vector<std::string>& columns);
/// The same without keeping the rows, for long files. `decimal_commas` then tells only of the rows so far.
void for_each_csv_row(const std::filesystem::path& file, const std::vector<std::string>& columns,
                      const std::function<void(const CsvRow&)>& visit);

}  // namespace myotis
