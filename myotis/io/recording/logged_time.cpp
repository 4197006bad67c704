#include "myotis/io/recording/logged_time.h"

#include <algorithm>
#include <ctime>

#include "myotis/io/text_file.h"

namespace myotis {
namespace {

constexpr std::string_view kDecimalDigits = "0123456789";

/// Takes the digits off the end of `text`.
std::string_view take_last_digits(std::string_view& text) {
  const std::string_view digits = text.substr(text.find_last_not_of(kDecimalDigits) + 1);
  text.remove_suffix(digits.size());
  return digits;
}

std::optional<Time> time_in_name(const std::filesystem::path& file) {
  constexpr double kEarliestUnixS = 1e9;
  constexpr std::size_t kUnixDigits = 10;
  const std::string stem = file.stem().string();
  std::string_view name = std::string_view(stem).substr(0, stem.find_last_of(kDecimalDigits) + 1);
  const std::string_view last = take_last_digits(name);
  const char mark = name.empty() ? ' ' : name.back();
  name.remove_suffix(name.empty() ? 0 : 1);
  const std::string_view whole = take_last_digits(name);
  const double number = parse_number(last).value_or(0);
  if (mark == '.' && !whole.empty())
    return time_of_number(parse_number(std::string(whole) + "." + std::string(last)).value_or(NAN));
  if (number >= kEarliestUnixS) return time_of_number(number);
  const double whole_s = parse_number(whole).value_or(0);
  if (whole.size() != kUnixDigits || whole_s < kEarliestUnixS) return std::nullopt;
  return time_of_number(whole_s + number / std::nano::den);
}

}  // namespace

std::optional<Time> time_of_number(double number) {
  constexpr double kBeyondSeconds = 1e11;
  constexpr double kLatestS = 4e9;
  if (!std::isfinite(number)) return std::nullopt;
  while (std::abs(number) > kBeyondSeconds) number /= std::milli::den;
  return std::abs(number) <= kLatestS ? std::optional(time_at(number)) : std::nullopt;
}

std::optional<Time> time_of_date(std::string_view text) {
  constexpr double kLongestMinuteS = 61;
  std::string date(text.substr(0, text.size() - (text.ends_with('Z') ? 1 : 0)));
  std::ranges::replace(date, 'T', ' ');
  std::tm parts{};
  const char* rest = strptime(date.c_str(), "%Y-%m-%d %H:%M:", &parts);
  const double within_minute_s = rest != nullptr ? parse_number(rest).value_or(NAN) : NAN;
  if (!(within_minute_s >= 0 && within_minute_s < kLongestMinuteS)) return std::nullopt;
  constexpr int kLastYear = 2095 - 1900;
  if (parts.tm_year < 0 || parts.tm_year > kLastYear) return std::nullopt;
  return Time(std::chrono::seconds(timegm(&parts))) + duration_of(within_minute_s);
}

std::vector<Time> times_in_names(const std::vector<std::filesystem::path>& files) {
  // Less lies between the numbers of a series that is named for its start, as in 1700000000_1 and 1700000000_2.
  constexpr Duration kLeastPeriod = std::chrono::milliseconds(2);
  std::vector<Time> times;
  for (const std::filesystem::path& file : files) {
    const std::optional<Time> time = time_in_name(file);
    if (!time || (!times.empty() && *time < times.back())) return {};
    times.push_back(*time);
  }
  const bool spread = !times.empty() && times.back() - times.front() >= kLeastPeriod * (std::ssize(times) - 1);
  return spread ? times : std::vector<Time>();
}

}  // namespace myotis
