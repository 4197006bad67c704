#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What CSV files share with plain lines of numbers.
namespace myotis {

struct TableCells {
  /// Trimmed and unquoted; empty ones at the end are left out.
  std::vector<std::string> cells;
  /// The last cell's quote is still open, so it goes on in the next line.
  bool open_quote = false;
};

/// Stops once there are more cells than any table may have, and then keeps the empty ones.
TableCells split_cells(std::string_view line, char separator);

/// Whether the row is blank, or starts with # or a code fence. A spreadsheet's #DIV/0!, #N/A or ##### is a cell like
/// any other.
bool is_blank_or_comment(const std::vector<std::string>& cells);
/// Whether a row with this first cell sums up the others.
bool is_label_of_totals(std::string_view cell);

/// As parse_number(), with a decimal point or a decimal comma.
std::optional<double> parse_with_either_mark(std::string_view text);

/// Watches a file's numbers for points and commas that may stand between thousands. Throws InputError.
class DecimalMarks {
 public:
  /// Refuses a file that has both marks.
  void note(const std::vector<std::string>& cells, char separator, const std::string& where);
  /// Refuses one in which every comma could be either, as in 1,200.
  void finish() const;

 private:
  struct Sample {
    std::string cell;
    std::string where;
  };

  std::optional<Sample> point_;
  std::optional<Sample> comma_;
  bool comma_is_decimal_ = false;
};

}  // namespace myotis
