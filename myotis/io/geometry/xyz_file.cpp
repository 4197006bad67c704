#include "myotis/io/geometry/xyz_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/core/errors.h"
#include "myotis/io/table_cells.h"
#include "myotis/io/text_file.h"
#include "myotis/io/text_lines.h"

namespace myotis {
namespace {

using XyzCells = std::vector<std::string>;
using XyzColumns = std::array<std::size_t, 3>;

/// Between blanks, a comma within a word is a decimal mark.
char separator_of_xyz(std::string_view line) {
  line = trimmed(line);
  for (const char separator : {';', '\t'}) {
    if (split_cells(line, separator).cells.size() >= 3) return separator;
  }
  const std::vector<std::string_view> words = split_words(line);
  const auto parts_words = [](std::string_view word) {
    return word.starts_with(',') || word.ends_with(',') || std::ranges::count(word, ',') > 1;
  };
  const bool numbers =
      words.size() >= 3 && parse_with_either_mark(words[0]) && std::ranges::none_of(words, parts_words);
  return numbers || line.find(',') == std::string_view::npos ? ' ' : ',';
}

XyzCells xyz_cells(std::string_view line, char separator) {
  if (separator != ' ') return split_cells(line, separator).cells;
  const std::vector<std::string_view> words = split_words(line);
  return {words.begin(), words.end()};
}

/// Nothing unless the line names all three axes. A name may have a unit after it.
std::optional<XyzColumns> xyz_columns_named(std::string_view line) {
  static const std::array<std::vector<std::string_view>, 3> kNames{
      {{"x", "e", "east", "easting"}, {"y", "n", "north", "northing"}, {"z", "h", "height", "elev", "elevation"}}};
  line.remove_prefix(std::min(line.find_first_not_of("#/ "), line.size()));
  XyzCells names = xyz_cells(lower_case(line), separator_of_xyz(line));
  std::erase_if(names, [](const std::string& word) { return word.starts_with('(') || word.starts_with('['); });
  for (std::string& name : names) name.resize(std::min(name.find_first_of(" _(["), name.size()));
  XyzColumns columns{};
  for (std::size_t axis = 0; axis < columns.size(); ++axis) {
    const auto name = std::ranges::find_first_of(kNames[axis], names);
    if (name == kNames[axis].end()) return std::nullopt;
    columns[axis] = std::ranges::find(names, *name) - names.begin();
  }
  return columns;
}

class XyzReader {
 public:
  XyzReader(const std::filesystem::path& file, FloatingOrigin* origin) : lines_(file, kMaxFileBytes), origin_(origin) {}

  std::vector<Vec3f> read() && {
    while (const std::optional<std::string_view> line = lines_.next()) {
      if (points_.empty()) separator_ = separator_of_xyz(*line);
      const XyzCells cells = xyz_cells(*line, separator_);
      const bool comment = is_blank_or_comment(cells) || cells[0].starts_with("//");
      if (points_.empty() && take_as_heading(*line, cells, comment)) continue;
      if (!comment) add_point(cells);
    }
    marks_.finish();
    if (!named_ && width_ > 3 && points_.size() > 2 && numbered_) {
      fail("the first column counts the points; name the columns in a first line, as in id,x,y,z or id,y,x,z");
    }
    return std::move(points_);
  }

 private:
  [[noreturn]] void fail(std::string_view cause_and_cure) const {
    throw InputError(fmt::format("{}: {}", lines_.where(), cause_and_cure));
  }

  /// Above the points there may be the columns' names, titles, and the number of points.
  bool take_as_heading(std::string_view line, const XyzCells& cells, bool comment) {
    if (const std::optional<XyzColumns> columns = xyz_columns_named(line)) {
      named_ = columns;
      return true;
    }
    if (comment || cells.size() == 1) return true;
    const auto numbers =
        std::ranges::count_if(cells, [](const std::string& cell) { return parse_with_either_mark(cell).has_value(); });
    if (numbers == 0 && cells.size() >= 3 && separator_ != ' ' && !named_) unknown_names_at_ = lines_.where();
    return numbers < 2;
  }

  void add_point(const XyzCells& cells) {
    if (!named_ && !unknown_names_at_.empty()) {
      throw InputError(unknown_names_at_ +
                       ": these columns are not known; name them x, y and z, or easting, northing and elevation");
    }
    if (is_label_of_totals(cells[0])) fail("this is a row of totals; remove it");
    if (points_.empty()) width_ = cells.size();
    // Where blanks part the cells, one that is missing shifts the rest. A header shows which may be left empty.
    if (cells.size() != width_ && !(named_ && separator_ != ' ')) {
      fail(fmt::format("has {} columns, and the first point has {}; give all the same", cells.size(), width_));
    }
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) {
      const std::size_t column = named_ ? (*named_)[axis] : axis;
      const std::string_view cell = column < cells.size() ? std::string_view(cells[column]) : "";
      const std::optional<double> number = parse_with_either_mark(cell);
      if (!number)
        fail(fmt::format("{} is '{:.30}'; give a plain number, or start the line with #", "xyz"[axis], cell));
      point[axis] = *number;
    }
    if (points_.size() == kMaxGeometryItems) fail(fmt::format("has over {} points; thin the cloud", kMaxGeometryItems));
    marks_.note(cells, separator_, lines_.where());
    numbered_ = numbered_ && cells[0].find_first_of(".,") == std::string::npos && point.x() > last_x_;
    last_x_ = point.x();
    points_.push_back(offset_from(origin_, point));
  }

  TextLines lines_;
  FloatingOrigin* origin_;
  char separator_ = ' ';
  std::optional<XyzColumns> named_;
  std::string unknown_names_at_;
  std::size_t width_ = 0;
  /// So far, x is a whole number that grows from line to line.
  bool numbered_ = true;
  double last_x_ = -1;
  DecimalMarks marks_;
  std::vector<Vec3f> points_;
};

}  // namespace

std::vector<Vec3f> read_xyz_file(const std::filesystem::path& file, FloatingOrigin* origin) {
  return XyzReader(file, origin).read();
}

}  // namespace myotis
