#include "myotis/io/recording/time_series_files.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/csv_file.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

constexpr double kLargestLoggedNumber = 4e18;

Time time_of_logged(double number, std::string_view where) {
  constexpr double kBeyondSeconds = 1e11;
  constexpr double kLatestS = 4e9;
  double time_s = number;
  while (std::abs(time_s) > kBeyondSeconds) time_s /= 1000;
  if (std::abs(time_s) > kLatestS) throw InputError(fmt::format("{}: {} is no time; give seconds", where, number));
  return time_at(time_s);
}

Quat unit_quaternion(const Quat& given, std::string_view where) {
  if (std::abs(given.norm() - 1) < 0.1) return given.normalized();
  throw InputError(
      fmt::format("{}: qx, qy, qz and qw have a length of {:.3g}; give a unit quaternion", where, given.norm()));
}

/// The cells between blanks; or between semicolons or commas, if only that gives `count` of them.
std::pair<std::vector<std::string>, char> cells_of_line(std::string_view line, std::size_t count) {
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

Track<LoggedImu> track_of_rows(const std::filesystem::path& file, const std::vector<std::string>& columns,
                               void (*fill)(const CsvRow&, LoggedImu&)) {
  const auto open = [file, columns, fill]() -> Stream<LoggedImu> {
    return [rows = std::make_shared<CsvReader>(file, columns, UINT64_MAX), fill]() -> std::optional<LoggedImu> {
      const std::optional<CsvRow> row = rows->next();
      if (!row) return std::nullopt;
      const Time time = time_of_logged(row->number("time_s", kLargestLoggedNumber), row->where);
      LoggedImu imu{time, time};
      fill(*row, imu);
      return imu;
    };
  };
  Track<LoggedImu> track{file.filename().string(), 0, open};
  for (const Stream<LoggedImu> rows = open(); rows();) ++track.count;
  if (track.count == 0) throw InputError(fmt::format("{}:1: has no rows; fill it or remove it", file.string()));
  return track;
}

}  // namespace

std::vector<Time> read_times_file(const std::filesystem::path& file) {
  std::vector<Time> times;
  for_lines_of_numbers(file, 1, "one time in seconds", [&](const std::vector<double>& numbers, std::string_view where) {
    times.push_back(time_of_logged(numbers[0], where));
  });
  return times;
}

Track<LoggedImu> open_imu_csv(const std::filesystem::path& file) {
  return track_of_rows(file, {"time_s"}, [](const CsvRow& row, LoggedImu& imu) {
    imu.angular_velocity = csv_vector(row, {"g", "w", "gyro_", "angular_velocity_"});
    imu.acceleration = csv_vector(row, {"a", "acc_", "accel_", "linear_acceleration_"});
  });
}

Track<LoggedImu> open_attitude_csv(const std::filesystem::path& file) {
  return track_of_rows(file, {"time_s", "qx", "qy", "qz", "qw"}, [](const CsvRow& row, LoggedImu& imu) {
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
