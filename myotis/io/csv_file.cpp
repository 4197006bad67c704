#include "myotis/io/csv_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

struct CsvHeader {
  char separator = ',';
  std::vector<std::string> names;
};

/// Empty cells at the end are left out.
std::vector<std::string> split_cells(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == separator && !quoted) {
      cells.emplace_back();
    } else if (line[i] != '"') {
      cells.back() += line[i];
    } else if (quoted && line.substr(i + 1).starts_with('"')) {
      cells.back() += line[++i];
    } else {
      quoted = !quoted;
    }
  }
  for (std::string& cell : cells) cell = std::string(trimmed(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<CsvHeader> as_csv_header(std::string_view line, const std::vector<std::string>& columns) {
  for (const char separator : {',', ';', '\t'}) {
    const std::vector<std::string> names = split_cells(lower_case(line), separator);
    const auto named_once = [&](const std::string& column) { return std::ranges::count(names, column) == 1; };
    if (std::ranges::all_of(columns, named_once)) return CsvHeader{separator, names};
  }
  return std::nullopt;
}

std::optional<double> parse_with_decimal_comma(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  return parse_number(cell);
}

}  // namespace

std::string CsvRow::text(std::string_view column) const {
  const auto cell = cells.find(column);
  return cell == cells.end() ? "" : cell->second;
}

double CsvRow::number(std::string_view column, double limit) const {
  const std::string cell = text(column);
  const std::optional<double> value = parse_with_decimal_comma(cell);
  if (!value || !(std::abs(*value) <= limit)) {
    throw InputError(fmt::format("{}: {} is '{}'; give a plain number within ±{}", where, column, cell, limit));
  }
  if (decimal_commas && cell.find('.') != std::string::npos) {
    throw InputError(fmt::format("{}: {} is '{}', but other numbers have a decimal comma; use one mark throughout",
                                 where, column, cell));
  }
  return *value;
}

void for_each_csv_row(const std::filesystem::path& file, const std::vector<std::string>& columns,
                      const std::function<void(const CsvRow&)>& visit) {
  const std::string text = read_text_file(file);
  std::optional<CsvHeader> header;
  bool decimal_commas = false;
  int line_number = 1;
  for (std::string_view rest = text; !rest.empty(); ++line_number) {
    const std::string_view line = take_until(rest, '\n');
    if (!header) {
      header = as_csv_header(line, columns);
      continue;
    }
    const std::vector<std::string> cells = split_cells(line, header->separator);
    if (cells.empty() || cells[0].starts_with('#')) continue;
    CsvRow row{.where = fmt::format("{}:{}", file.string(), line_number)};
    if (cells.size() > header->names.size()) {
      throw InputError(fmt::format("{}: {} cells under {} column names; quote cells that hold a '{}'", row.where,
                                   cells.size(), header->names.size(), header->separator));
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      row.cells[header->names[i]] = cells[i];
      decimal_commas |= !parse_number(cells[i]) && parse_with_decimal_comma(cells[i]);
    }
    row.decimal_commas = decimal_commas;
    visit(row);
  }
  if (!header) {
    throw InputError(fmt::format("{}:1: no line names each column once; start the file with {}", file.string(),
                                 fmt::join(columns, ",")));
  }
}

std::vector<CsvRow> read_csv_file(const std::filesystem::path& file, const std::vector<std::string>& columns) {
  std::vector<CsvRow> rows;
  for_each_csv_row(file, columns, [&](const CsvRow& row) { rows.push_back(row); });
  for (CsvRow& row : rows) row.decimal_commas = rows.back().decimal_commas;
  return rows;
}

}  // namespace myotis
