#include "myotis/replay/replay.h"
#include "python/bindings/bindings.h"

namespace myotis::python {
namespace {

/// Python's `read(index)` gives a scan's rows of x, y, z, intensity and time, of which the last two may be all NaN.
Track<LoggedCloud> track_of_scans(const py::function& read, const std::vector<double>& times_s) {
  const auto next = [&, index = std::size_t{0}]() mutable -> std::optional<LoggedCloud> {
    if (index == times_s.size()) return std::nullopt;
    LoggedCloud logged{time_at(times_s[index]), time_at(times_s[index])};
    const py::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    const py::object table = read(index++);
    for (const auto& [x, y, z, intensity, time] : rows_in<5>(table.cast<std::string_view>())) {
      logged.cloud.positions.emplace_back(Vec3(x, y, z).cast<float>());
      logged.cloud.intensities.push_back(intensity);
      logged.cloud.times.push_back(time);
    }
    return logged;
  };
  return {"scans", times_s.size(), [next]() -> Stream<LoggedCloud> { return next; }};
}

using ImuRow = std::array<double, 7>;

Track<LoggedImu> track_of_samples(const std::vector<ImuRow>& rows) {
  const auto next = [&, index = std::size_t{0}]() mutable -> std::optional<LoggedImu> {
    if (index == rows.size()) return std::nullopt;
    const auto& [time_s, gx, gy, gz, ax, ay, az] = rows[index++];
    return LoggedImu{time_at(time_s), time_at(time_s), {gx, gy, gz}, {ax, ay, az}};
  };
  return {"imu", rows.size(), [next]() -> Stream<LoggedImu> { return next; }};
}

/// The estimated and the corrected path, the map, the number of closures, and the warnings.
py::tuple run_odometry(const py::function& read, const std::vector<double>& times_s, std::string_view imu,
                       const std::optional<std::array<double, 16>>& T_imu_lidar,
                       const std::vector<std::string>& overrides) {
  const std::vector<ImuRow> samples = rows_in<std::tuple_size_v<ImuRow>>(imu);
  Recording recording{.clouds = track_of_scans(read, times_s)};
  if (!samples.empty()) recording.imu = track_of_samples(samples);
  if (T_imu_lidar) recording.T_imu_lidar.emplace().matrix() = Eigen::Matrix4d(T_imu_lidar->data()).transpose();
  Warnings warnings;
  const ReplayRecord replay =
      without_gil([&] { return replay_recording(recording, "odometry", {.overrides = overrides}, warnings); });
  return py::make_tuple(table_of_poses(replay.estimate()), table_of_poses(replay.slam.corrected),
                        table_of_points(replay.map.occupied_centres), replay.slam.closures_kept(), replay.warnings);
}

}  // namespace

void bind_odometry(py::module_& module) { module.def("odometry", &run_odometry); }

}  // namespace myotis::python
