#pragma once

#include "myotis/core/motion.h"
#include "myotis/io/recording/recording.h"

// The text files beside a folder of scans. Times are seconds; beyond the year 5000 they are read as Unix time in ms, µs
// or ns. Each reader throws InputError, also for a file without rows.
namespace myotis {

/// One time or date a line.
std::vector<Time> read_times_file(const std::filesystem::path& file);
/// Columns time_s, gx, gy, gz, ax, ay and az, or EuRoC's. Every row is checked at once, but none is kept. A last one
/// that is cut short is left out.
Track<LoggedImu> open_imu_csv(const std::filesystem::path& file, Warnings& warnings);
/// The same for time_s, qx, qy, qz and qw.
Track<LoggedImu> open_attitude_csv(const std::filesystem::path& file, Warnings& warnings);
/// Lines of "time x y z qx qy qz qw", sorted by time on return.
std::vector<TimedPose> read_tum_file(const std::filesystem::path& file);

}  // namespace myotis
