// Odometry and the sensors' rays. An iteration covers half a minute of flight along a route through the explored mine.
#include "bench/counters.h"
#include "bench/explored_mine.h"
#include "myotis/localization/odometry.h"
#include "myotis/planning/polyline.h"
#include "myotis/sim/sensors/depth_imager.h"

namespace myotis {
namespace {

constexpr int kFlightScans = 300;
constexpr double kScanPeriodS = 0.1;
constexpr int kImuSamplesPerScan = 20;
constexpr double kImuPeriodS = kScanPeriodS / kImuSamplesPerScan;

/// At rest for two seconds, then at 2 m/s along a B-spline, swinging its heading.
Pose flown_pose(const std::vector<Vec3>& way, double time_s) {
  const double moving_s = std::max(time_s - 2, 0.0);
  const double u = moving_s - std::floor(moving_s);
  const auto knot = [&](int i) { return point_along(way, 2 * std::max(std::floor(moving_s) + i - 2, 0.0)); };
  const Vec3 position = (std::pow(1 - u, 3) * knot(0) + (3 * u * u * u - 6 * u * u + 4) * knot(1) +
                         (-3 * u * u * u + 3 * u * u + 3 * u + 1) * knot(2) + u * u * u * knot(3)) /
                        6;
  return level_pose(position, 1 - std::cos(0.5 * moving_s));
}

/// For each scan, the poses at every IMU sample from its start to its end.
std::vector<std::vector<TimedPose>> flown_tracks() {
  std::vector<Vec3> way;
  for (const Route::Point& point : ExploredMine::get().long_routes()[0].points) way.push_back(point.position);
  std::vector<std::vector<TimedPose>> tracks(kFlightScans);
  for (int scan = 0; scan < kFlightScans; ++scan) {
    for (int i = 0; i <= kImuSamplesPerScan; ++i) {
      const double time_s = (scan * kImuSamplesPerScan + i) * kImuPeriodS;
      tracks[scan].push_back({time_at(time_s), flown_pose(way, time_s)});
    }
  }
  return tracks;
}

/// With white noise, and no bias.
std::vector<ImuSample> imu_along(const std::vector<std::vector<TimedPose>>& tracks) {
  const SensorSettings sensors;
  Random random(1);
  std::vector<ImuSample> samples;
  Vec3 velocity = Vec3::Zero();
  for (const std::vector<TimedPose>& track : tracks) {
    for (std::size_t i = 1; i < track.size(); ++i) {
      const Pose& before = track[i - 1].T_world_body;
      const Pose& after = track[i].T_world_body;
      const Vec3 old_velocity = std::exchange(velocity, (after.translation() - before.translation()) / kImuPeriodS);
      const Vec3 force = (velocity - old_velocity) / kImuPeriodS + kGravityMps2 * Vec3::UnitZ();
      const Vec3 rate = log_rotation(Quat(before.linear().transpose() * after.linear())) / kImuPeriodS;
      samples.push_back({track[i].time, rate + random.normal3(sensors.gyro.noise),
                         after.linear().transpose() * force + random.normal3(sensors.accelerometer.noise),
                         Quat(after.linear())});
    }
  }
  return samples;
}

void localize_scans(benchmark::State& state) {
  const auto tracks = flown_tracks();
  const std::vector<ImuSample> imu = imu_along(tracks);
  SweepingLidar lidar(Lidar(), LidarModel().noise_m, Random(1));
  std::vector<LidarScan> scans;
  for (const auto& track : tracks) {
    scans.push_back(lidar.sweep(ExploredMine::get().surroundings(), track));
    state.counters["points"].value += static_cast<double>(scans.back().points.size()) / kFlightScans;
  }
  Vec3 believed = Vec3::Zero();
  for ([[maybe_unused]] const auto iteration : state) {
    Odometry odometry({.T_world_start = tracks[0][0].T_world_body});
    for (int scan = 0; scan < kFlightScans; ++scan) {
      for (int i = 0; i < kImuSamplesPerScan; ++i) odometry.add_imu(imu[scan * kImuSamplesPerScan + i]);
      believed = odometry.add_scan(scans[scan]).T_world_lidar.translation();
    }
  }
  state.counters["per_scan"] = cpu_time_per(kFlightScans);
  state.counters["drift_m"] = (believed - tracks.back()[kImuSamplesPerScan / 2].T_world_body.translation()).norm();
}

void time_sensor(benchmark::State& state, int rays, const auto& read) {
  const auto tracks = flown_tracks();
  const Surroundings surroundings = ExploredMine::get().surroundings();
  for ([[maybe_unused]] const auto iteration : state) {
    for (const auto& track : tracks) benchmark::DoNotOptimize(read(surroundings, track));
  }
  state.counters["per_reading"] = cpu_time_per(kFlightScans);
  state.counters["rays"] = {static_cast<double>(rays * kFlightScans), benchmark::Counter::kIsIterationInvariantRate};
}

void cast_lidar_rays(benchmark::State& state) {
  const Lidar model;
  SweepingLidar lidar(model, LidarModel().noise_m, Random(1));
  time_sensor(state, model.columns * model.rings,
              [&](const Surroundings& around, const auto& track) { return lidar.sweep(around, track); });
}

void cast_depth_rays(benchmark::State& state) {
  const Camera camera = Rig::x500().depth_cameras[0].camera;
  DepthImager imager(0, camera, DepthModel(), Random(1));
  time_sensor(state, camera.width * camera.height,
              [&](const Surroundings& around, const auto& track) { return imager.capture(around, track[0]); });
}

BENCHMARK(localize_scans)->Name("odometry/inertial")->Unit(benchmark::kMillisecond);
BENCHMARK(cast_lidar_rays)->Name("ray_casting/lidar")->Unit(benchmark::kMillisecond);
BENCHMARK(cast_depth_rays)->Name("ray_casting/depth")->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace myotis
