#include "myotis/io/recording/time_series_files.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/csv_file.h"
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

/// Calls `visit(numbers, where)` for each line that is not blank or a comment.
void for_lines_of_numbers(const std::filesystem::path& file, std::size_t count, std::string_view form,
                          const std::function<void(const std::vector<double>&, std::string_view)>& visit) {
  const std::string text = read_text_file(file);
  bool any = false;
  int line_number = 1;
  for (std::string_view rest = text; !rest.empty(); ++line_number) {
    const std::string_view line = trimmed(take_until(rest, '\n'));
    if (line.empty() || line.starts_with('#')) continue;
    const std::string where = fmt::format("{}:{}", file.string(), line_number);
    const std::vector<std::string_view> words = split_words(line);
    std::vector<double> numbers;
    for (const std::string_view word : words) {
      const double number = parse_number(word).value_or(NAN);
      if (std::abs(number) <= kLargestLoggedNumber) numbers.push_back(number);
    }
    if (words.size() != count || numbers.size() != count) {
      throw InputError(fmt::format("{}: cannot read '{:.60}'; give {}, with a decimal point, or start the line with #",
                                   where, line, form));
    }
    visit(numbers, where);
    any = true;
  }
  if (!any) throw InputError(fmt::format("{}:1: is empty; give {} on each line", file.string(), form));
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

std::vector<LoggedImu> read_timed_rows(const std::filesystem::path& file, const std::vector<std::string>& columns,
                                       const std::function<void(const CsvRow&, LoggedImu&)>& fill) {
  std::vector<LoggedImu> rows;
  for_each_csv_row(file, columns, [&](const CsvRow& row) {
    const Time time = time_of_logged(row.number("time_s", kLargestLoggedNumber), row.where);
    fill(row, rows.emplace_back(LoggedImu{time, time}));
  });
  if (rows.empty()) throw InputError(fmt::format("{}:1: has no rows; fill it or remove it", file.string()));
  return rows;
}

}  // namespace

std::vector<Time> read_times_file(const std::filesystem::path& file) {
  std::vector<Time> times;
  for_lines_of_numbers(file, 1, "one time in seconds", [&](const std::vector<double>& numbers, std::string_view where) {
    times.push_back(time_of_logged(numbers[0], where));
  });
  return times;
}

std::vector<LoggedImu> read_imu_csv(const std::filesystem::path& file) {
  return read_timed_rows(file, {"time_s"}, [](const CsvRow& row, LoggedImu& imu) {
    imu.angular_velocity = csv_vector(row, {"g", "w", "gyro_", "angular_velocity_"});
    imu.acceleration = csv_vector(row, {"a", "acc_", "accel_", "linear_acceleration_"});
  });
}

std::vector<LoggedImu> read_attitude_csv(const std::filesystem::path& file) {
  return read_timed_rows(file, {"time_s", "qx", "qy", "qz", "qw"}, [](const CsvRow& row, LoggedImu& imu) {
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
