#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "myotis/io/table_cells.h"
#include "myotis/io/text_lines.h"

namespace myotis {

struct CsvRow {
  /// "FILE:LINE".
  std::string where;
  /// Trimmed, by the column's name in lower case.
  std::map<std::string, std::string, std::less<>> cells;

  /// Empty if the file has no such column.
  std::string text(std::string_view column) const;
  /// Throws InputError unless the cell holds a number within ±`limit`.
  double number(std::string_view column, double limit) const;
};

/// The rows below the first line that names all of `columns`, in any order and letter case, one at a time. Cells are
/// separated by commas, semicolons or tabs, and may be quoted. Blank rows and comments are left out. Throws InputError.
class CsvReader {
 public:
  /// Gives the name by which a column goes here, for the one in lower case that the file has.
  using Renamer = std::string (*)(const std::string&);

  CsvReader(const std::filesystem::path& file, const std::vector<std::string>& columns, std::uint64_t max_bytes,
            Renamer rename = nullptr);

  /// What the file calls one of `columns`, in lower case.
  const std::string& written_name(std::string_view column) const;

  /// Refuses a header that lacks this optional column but seems to mean it, as its values would go unread.
  void check_spelling_of(std::string_view column) const;
  std::optional<CsvRow> next();

 private:
  std::optional<std::vector<std::string>> next_cells();

  TextLines lines_;
  std::string header_where_;
  char separator_ = ',';
  std::vector<std::string> names_;
  std::vector<std::string> written_names_;
  DecimalMarks marks_;
};

/// All rows of a short file.
std::vector<CsvRow> read_csv_file(const std::filesystem::path& file, const std::vector<std::string>& columns,
                                  const std::vector<std::string>& optional_columns = {});

}  // namespace myotis
