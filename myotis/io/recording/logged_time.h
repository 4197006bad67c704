#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "myotis/core/time.h"

// The ways in which logs write a time.
namespace myotis {

/// Seconds; beyond the year 5000 it is Unix time in ms, µs or ns. Nothing if it is none of them.
std::optional<Time> time_of_number(double number);

/// "2011-09-26 13:02:25.964389445", also with a T between the two and a Z after, taken as UTC.
std::optional<Time> time_of_date(std::string_view text);

/// The time at the end of each file's name: Unix time, SECONDS_NANOSECONDS, or seconds with a decimal point. Empty
/// unless all have one, and they rise as the times of scans do.
std::vector<Time> times_in_names(const std::vector<std::filesystem::path>& files);

}  // namespace myotis
