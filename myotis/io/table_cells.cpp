#include "myotis/io/table_cells.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

/// In any language: most end in ! or ?, and the rest are "not available".
bool is_spreadsheet_error(std::string_view cell) {
  static constexpr std::array<std::string_view, 5> kNotAvailable{"#N/A", "#NV", "#N/D", "#N/B", "#Н/Д"};
  const bool one_word = cell.find_first_of(" abcdefghijklmnopqrstuvwxyz") == std::string_view::npos;
  return (one_word && (cell.ends_with('!') || cell.ends_with('?'))) || std::ranges::count(kNotAvailable, cell) > 0;
}

bool could_group_thousands(std::string_view number) {
  number.remove_prefix(std::min(number.find_first_of("0123456789,"), number.size()));
  const std::size_t comma = number.find(',');
  return comma >= 1 && comma <= 3 && number.size() == comma + 4 && !number.starts_with('0');
}

}  // namespace

TableCells split_cells(std::string_view line, char separator) {
  TableCells row{{""}};
  bool blank_so_far = true;
  for (std::size_t i = 0; i < line.size() && row.cells.size() <= kMaxKeysInGroup; ++i) {
    const char letter = line[i];
    const bool ends_cell = letter == separator && !row.open_quote;
    if (ends_cell) {
      row.cells.emplace_back();
    } else if (letter != '"' || !(row.open_quote || blank_so_far)) {
      row.cells.back() += letter;
    } else if (row.open_quote && line.substr(i + 1).starts_with('"')) {
      row.cells.back() += line[++i];
    } else {
      row.open_quote = !row.open_quote;
    }
    blank_so_far = ends_cell || (blank_so_far && letter == ' ');
  }
  for (std::string& cell : row.cells) cell = std::string(trimmed(cell));
  while (!row.cells.empty() && row.cells.size() <= kMaxKeysInGroup && row.cells.back().empty()) row.cells.pop_back();
  return row;
}

bool is_blank_or_comment(const std::vector<std::string>& cells) {
  if (cells.empty()) return true;
  const std::string& first = cells[0];
  if (!first.starts_with('#')) return first.starts_with("```");
  const bool too_narrow = first.size() > 2 && first.find_first_not_of('#') == std::string::npos && cells.size() > 1 &&
                          parse_with_either_mark(cells[1]);
  return !too_narrow && !is_spreadsheet_error(first);
}

bool is_label_of_totals(std::string_view cell) {
  const std::string word = lower_case(cell);
  return word == "total" || word == "totals" || word == "sum";
}

std::optional<double> parse_with_either_mark(std::string_view text) {
  if (const std::optional<double> number = parse_number(text)) return number;
  std::string with_point(text);
  std::ranges::replace(with_point, ',', '.');
  return parse_number(with_point);
}

void DecimalMarks::note(const std::vector<std::string>& cells, char separator, const std::string& where) {
  for (const std::string& cell : cells) {
    if (!point_ && cell.find('.') != std::string::npos && parse_number(cell)) point_ = Sample{cell, where};
    if (!comma_is_decimal_ && cell.find(',') != std::string::npos && parse_with_either_mark(cell)) {
      if (!comma_) comma_ = Sample{cell, where};
      // Spreadsheets separate by semicolons only where the comma is the decimal mark.
      comma_is_decimal_ = separator == ';' || !could_group_thousands(cell);
    }
  }
  if (!point_ || !comma_) return;
  throw InputError(
      fmt::format("{}: '{:.30}' has a decimal point and '{:.30}' a decimal comma; use one mark throughout, and none "
                  "between thousands",
                  where, point_->cell, comma_->cell));
}

void DecimalMarks::finish() const {
  if (!comma_ || comma_is_decimal_) return;
  throw InputError(fmt::format("{}: the comma in '{}' may mark decimals or thousands; write a point, or no mark",
                               comma_->where, comma_->cell));
}

}  // namespace myotis
