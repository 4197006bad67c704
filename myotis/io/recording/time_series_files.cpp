#include "myotis/io/recording/time_series_files.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/csv_file.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/recording/logged_time.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

constexpr double kLargestLoggedNumber = 4e18;

Time time_of_logged(double number, std::string_view where) {
  if (const std::optional<Time> time = time_of_number(number)) return *time;
  throw InputError(fmt::format("{}: {} is no time; give seconds", where, number));
}

Quat unit_quaternion(const Quat& given, std::string_view where) {
  if (std::abs(given.norm() - 1) < 0.1) return given.normalized();
  throw InputError(
      fmt::format("{}: qx, qy, qz and qw have a length of {:.3g}; give a unit quaternion", where, given.norm()));
}

/// The cells between blanks; or between semicolons or commas, if only that gives `count` of them.
std::pair<std::vector<std::string>, char> cells_of_line(std::string_view line, std::size_t count) {
  if (count == 1 && time_of_date(trimmed(line))) return {{std::string(trimmed(line))}, ' '};
  for (const char separator : {';', ','}) {
    if (line.find(separator) == std::string_view::npos) continue;
    std::vector<std::string> cells = split_cells(line, separator).cells;
    if (cells.size() == count || cells.empty()) return {std::move(cells), separator};
  }
  const std::vector<std::string_view> words = split_words(line);
  return {{words.begin(), words.end()}, ' '};
}

/// Empty unless each cell is a number. One that stands alone has no decimal comma, as 7,25 may be an index and a time.
std::vector<double> numbers_of_cells(const std::vector<std::string>& cells) {
  if (const std::optional<Time> date = cells.size() == 1 ? time_of_date(cells[0]) : std::nullopt)
    return {seconds(*date)};
  std::vector<double> numbers;
  for (const std::string& cell : cells) {
    numbers.push_back((cells.size() > 1 ? parse_with_either_mark(cell) : parse_number(cell)).value_or(NAN));
    if (!(std::abs(numbers.back()) <= kLargestLoggedNumber)) return {};
  }
  return numbers;
}

bool is_title(std::string_view line) {
  const std::string word = lower_case(line.substr(0, line.find_first_of(" \t,;")));
  return !word.empty() && word[0] >= 'a' && word[0] <= 'z' && !parse_number(word) &&
         line.find_first_of("0123456789") == std::string_view::npos;
}

/// Calls `visit(numbers, where)` for each line that is not blank, a comment, or a title above the first.
void for_lines_of_numbers(const std::filesystem::path& file, std::size_t count, std::string_view form,
                          const std::function<void(const std::vector<double>&, std::string_view)>& visit) {
  TextLines lines(file, kMaxFileBytes);
  DecimalMarks marks;
  std::size_t visited = 0;
  while (const std::optional<std::string_view> line = lines.next()) {
    const auto [cells, separator] = cells_of_line(*line, count);
    if (is_blank_or_comment(cells) || (visited == 0 && is_title(trimmed(*line)))) continue;
    const std::string where = lines.where();
    const std::vector<double> numbers = numbers_of_cells(cells);
    if (numbers.size() != count) {
      throw InputError(fmt::format("{}: cannot read '{:.60}'; give {}, with a decimal point, or start the line with #",
                                   where, trimmed(*line), form));
    }
    if (++visited > kMaxTimedLines) {
      throw InputError(fmt::format("{}: has over {} lines of numbers; thin it", where, kMaxTimedLines));
    }
    marks.note(cells, separator, where);
    visit(numbers, where);
  }
  marks.finish();
  if (visited == 0) throw InputError(fmt::format("{}:1: is empty; give {} on each line", file.string(), form));
}

Vec3 csv_vector(const CsvRow& row, const std::vector<std::string>& prefixes) {
  for (const std::string& prefix : prefixes) {
    if (!row.cells.contains(prefix + "x")) continue;
    const auto part = [&](const char* axis) { return row.number(prefix + axis, 1e6); };
    return Vec3{part("x"), part("y"), part("z")};
  }
  throw InputError(
      fmt::format("{}: has no value for {}x; give the columns time_s,gx,gy,gz,ax,ay,az", row.where, prefixes[0]));
}

/// Without a unit in brackets, which replay finds out for itself but for the time's.
std::string plain_column_name(const std::string& written) {
  static constexpr std::array<std::string_view, 5> kTimeNames{"timestamp", "timestamp_ns", "time", "time_ns", "t"};
  std::string_view bare = std::string_view(written).substr(written.starts_with('#') ? 1 : 0);
  if (bare.find_first_of("])") + 1 == bare.size()) bare = bare.substr(0, bare.find_first_of("[("));
  const std::string name(trimmed(bare));
  return std::ranges::count(kTimeNames, name) > 0 ? "time_s" : name;
}

/// A file that has time_s may have another time beside it.
CsvReader::Renamer renamer_for(const std::filesystem::path& file) {
  try {
    const CsvReader header(file, {"time_s"}, UINT64_MAX);
    return nullptr;
  } catch (const InputError&) {
    return plain_column_name;
  }
}

double unit_of_time_column(std::string_view written) {
  static constexpr std::array<std::pair<std::string_view, double>, 4> kUnits{
      {{"ns", 1e-9}, {"us", 1e-6}, {"µs", 1e-6}, {"ms", 1e-3}}};
  std::string_view unit = written.substr(written.find_last_of("[(_") + 1);
  unit = trimmed(unit.substr(0, unit.find_first_of("])")));
  for (const auto& [name, unit_s] : kUnits) {
    if (unit == name) return unit_s;
  }
  return 1;
}

using RowFiller = void (*)(const CsvRow&, LoggedImu&);

struct ImuRows {
  std::filesystem::path file;
  std::shared_ptr<CsvReader> rows;
  RowFiller fill;
  Warnings* warnings;
  double unit_s = unit_of_time_column(rows->written_name("time_s"));
  std::size_t cells_before = 0;

  std::optional<LoggedImu> operator()() {
    const std::optional<CsvRow> row = rows->next();
    if (!row) return std::nullopt;
    try {
      const Time time = time_of_logged(unit_s * row->number("time_s", kLargestLoggedNumber), row->where);
      LoggedImu imu{time, time};
      fill(*row, imu);
      cells_before = row->cells.size();
      return imu;
    } catch (const InputError&) {
      if (cells_before == 0 || (row->cells.size() >= cells_before && !ends_within_a_line(file)) || rows->next()) throw;
      warnings->add(row->where + ": the last row is cut short, and is left out");
      return std::nullopt;
    }
  }
};

Track<LoggedImu> track_of_rows(const std::filesystem::path& file, const std::vector<std::string>& columns,
                               Warnings& warnings, RowFiller fill) {
  const auto open = [file, columns, fill, rename = renamer_for(file), &warnings]() -> Stream<LoggedImu> {
    return ImuRows{file, std::make_shared<CsvReader>(file, columns, UINT64_MAX, rename), fill, &warnings};
  };
  Track<LoggedImu> track{file.filename().string(), 0, open};
  for (const Stream<LoggedImu> rows = open(); rows();) ++track.count;
  if (track.count == 0) throw InputError(fmt::format("{}:1: has no rows; fill it or remove it", file.string()));
  return track;
}

}  // namespace

std::vector<Time> read_times_file(const std::filesystem::path& file) {
  std::vector<Time> times;
  for_lines_of_numbers(file, 1, "one time, in seconds or as 2011-09-26 13:02:25.96",
                       [&](const std::vector<double>& numbers, std::string_view where) {
                         times.push_back(time_of_logged(numbers[0], where));
                       });
  return times;
}

Track<LoggedImu> open_imu_csv(const std::filesystem::path& file, Warnings& warnings) {
  return track_of_rows(file, {"time_s"}, warnings, [](const CsvRow& row, LoggedImu& imu) {
    imu.angular_velocity = csv_vector(row, {"g", "w", "gyro_", "angular_velocity_", "w_rs_s_"});
    imu.acceleration = csv_vector(row, {"a", "acc_", "accel_", "linear_acceleration_", "a_rs_s_"});
  });
}

Track<LoggedImu> open_attitude_csv(const std::filesystem::path& file, Warnings& warnings) {
  return track_of_rows(file, {"time_s", "qx", "qy", "qz", "qw"}, warnings, [](const CsvRow& row, LoggedImu& imu) {
    const auto part = [&](std::string_view name) { return row.number(name, 2); };
    imu.attitude = unit_quaternion({part("qw"), part("qx"), part("qy"), part("qz")}, row.where);
  });
}

std::vector<TimedPose> read_tum_file(const std::filesystem::path& file) {
  std::vector<TimedPose> poses;
  for_lines_of_numbers(file, 8, "time x y z qx qy qz qw", [&](const std::vector<double>& n, std::string_view where) {
    poses.push_back(
        {time_of_logged(n[0], where), make_pose({n[1], n[2], n[3]}, unit_quaternion({n[7], n[4], n[5], n[6]}, where))});
  });
  std::ranges::stable_sort(poses, {}, &TimedPose::time);
  return poses;
}

}  // namespace myotis
