#include "myotis/io/csv_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/spelling.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

using ColumnNames = std::vector<std::string>;

constexpr int kMaxLinesAboveHeader = 100;
constexpr int kMaxLinesInCell = 100;
/// Each row repeats the names.
constexpr std::size_t kMaxColumnNameBytes = 60;

/// A line, taken for the header.
struct HeaderGuess {
  std::string where;
  char separator = ',';
  ColumnNames written;
  ColumnNames names;
  /// Of the columns wanted: those that it names once, and those that it seems to mean.
  std::size_t named = 0;
  std::size_t meant = 0;
};

const std::string* name_meant_as(std::string_view column, const ColumnNames& names, const ColumnNames& columns) {
  const auto name = std::ranges::find_if(names, [&](const std::string& written) {
    const bool word = !written.empty() && std::isalpha(static_cast<unsigned char>(written[0])) != 0;
    return word && std::ranges::count(columns, written) == 0 && could_mean(written, column);
  });
  return name == names.end() ? nullptr : &*name;
}

HeaderGuess guess_header(std::string_view line, char separator, const ColumnNames& columns, CsvReader::Renamer rename,
                         std::string where) {
  if (line.starts_with('#')) line.remove_prefix(1);  // As NumPy writes it.
  HeaderGuess guess{std::move(where), separator, split_cells(lower_case(line), separator).cells};
  for (const std::string& name : guess.written) guess.names.push_back(rename != nullptr ? rename(name) : name);
  for (const std::string& column : columns) {
    guess.named += std::ranges::count(guess.names, column) == 1;
    guess.meant += name_meant_as(column, guess.names, columns) != nullptr;
  }
  return guess;
}

[[noreturn]] void refuse_header(const HeaderGuess& best, const ColumnNames& columns) {
  const std::string& column = *std::ranges::find_if(
      columns, [&](const std::string& wanted) { return std::ranges::count(best.names, wanted) != 1; });
  if (std::ranges::count(best.names, column) > 1) {
    throw InputError(fmt::format("{}: the column '{}' is named twice; remove one", best.where, column));
  }
  if (const std::string* written = name_meant_as(column, best.names, columns)) {
    throw InputError(fmt::format("{}: unknown column '{:.60}'; did you mean '{}'?", best.where, *written, column));
  }
  throw InputError(fmt::format("{}: no line names the column '{}'; start the file with {}", best.where, column,
                               fmt::join(columns, ",")));
}

HeaderGuess find_header(TextLines& lines, const std::filesystem::path& file, const ColumnNames& columns,
                        CsvReader::Renamer rename) {
  HeaderGuess best{file.string() + ":1"};
  for (int i = 0; i <= kMaxLinesAboveHeader; ++i) {
    const std::optional<std::string_view> line = lines.next();
    if (!line) break;
    for (const char separator : {',', ';', '\t'}) {
      HeaderGuess guess = guess_header(*line, separator, columns, rename, lines.where());
      if (guess.named == columns.size()) return guess;
      if (std::pair(guess.named, guess.meant) > std::pair(best.named, best.meant)) best = std::move(guess);
    }
  }
  refuse_header(best, columns);
}

}  // namespace

std::string CsvRow::text(std::string_view column) const {
  const auto cell = cells.find(column);
  return cell == cells.end() ? "" : cell->second;
}

double CsvRow::number(std::string_view column, double limit) const {
  const std::string cell = text(column);
  const std::optional<double> value = parse_with_either_mark(cell);
  if (value && std::abs(*value) <= limit) return *value;
  throw InputError(fmt::format("{}: {} is '{:.60}'; give a plain number within ±{}", where, column, cell, limit));
}

CsvReader::CsvReader(const std::filesystem::path& file, const std::vector<std::string>& columns,
                     std::uint64_t max_bytes, Renamer rename)
    : lines_(file, max_bytes) {
  const HeaderGuess header = find_header(lines_, file, columns, rename);
  if (header.names.size() > kMaxKeysInGroup) {
    throw InputError(fmt::format("{}: has over {} columns; remove those not needed", header.where, kMaxKeysInGroup));
  }
  header_where_ = header.where;
  separator_ = header.separator;
  written_names_ = header.written;
  for (const std::string& name : header.names) names_.push_back(name.substr(0, kMaxColumnNameBytes));
}

const std::string& CsvReader::written_name(std::string_view column) const {
  return written_names_.at(std::ranges::find(names_, column) - names_.begin());
}

void CsvReader::check_spelling_of(std::string_view column) const {
  if (std::ranges::count(names_, column) > 0) return;
  for (const std::string& name : names_) {
    if (name.starts_with(column.substr(0, column.find('_'))) || edit_distance(name, column) <= column.size() / 4) {
      throw InputError(fmt::format("{}: unknown column '{}'; did you mean '{}'?", header_where_, name, column));
    }
  }
}

std::optional<std::vector<std::string>> CsvReader::next_cells() {
  const std::optional<std::string_view> line = lines_.next();
  if (!line) return std::nullopt;
  TableCells row = split_cells(*line, separator_);
  if (!row.open_quote || line->starts_with('#')) return std::move(row.cells);
  const std::string where = lines_.where();
  std::string joined(*line);
  for (int i = 1; i < kMaxLinesInCell && joined.size() < kMaxLineBytes; ++i) {
    const std::optional<std::string_view> more = lines_.next();
    if (!more) break;
    row = split_cells(joined.append("\n").append(*more), separator_);
    if (!row.open_quote) return std::move(row.cells);
  }
  throw InputError(where + ": a quote opens here and does not close; close or remove it");
}

std::optional<CsvRow> CsvReader::next() {
  while (std::optional<std::vector<std::string>> cells = next_cells()) {
    if (is_blank_or_comment(*cells)) continue;
    CsvRow row{lines_.where()};
    if (cells->size() > names_.size()) {
      throw InputError(fmt::format("{}: {} cells under {} column names; quote cells that hold a '{}'", row.where,
                                   cells->size(), names_.size(), separator_));
    }
    if (is_label_of_totals(cells->front())) throw InputError(row.where + ": this is a row of totals; remove it");
    marks_.note(*cells, separator_, row.where);
    for (std::size_t i = 0; i < cells->size(); ++i) row.cells[names_[i]] = std::move((*cells)[i]);
    return row;
  }
  marks_.finish();
  return std::nullopt;
}

std::vector<CsvRow> read_csv_file(const std::filesystem::path& file, const std::vector<std::string>& columns,
                                  const std::vector<std::string>& optional_columns) {
  CsvReader reader(file, columns, kMaxTextFileBytes);
  for (const std::string& column : optional_columns) reader.check_spelling_of(column);
  std::vector<CsvRow> rows;
  while (std::optional<CsvRow> row = reader.next()) {
    if (rows.size() == kMaxListItems) {
      throw InputError(fmt::format("{}: the table has over {} rows; shorten it", row->where, kMaxListItems));
    }
    rows.push_back(std::move(*row));
  }
  return rows;
}

}  // namespace myotis
