#include "myotis/onboard/preflight.h"

#include <fmt/format.h>

#include <thread>

#include "myotis/onboard/sensor_check.h"

namespace myotis {
namespace {

constexpr Duration kPreflightSpan = std::chrono::milliseconds(1500);
constexpr Duration kPreflightPoll = std::chrono::milliseconds(5);

void sample_sensors(const FlyConfig& config, const MissionWallClock& clock, SensorSubscriber& sensors,
                    SensorCheck& check) {
  const auto add = [&](const auto& reading) {
    if (reading) check.add(*reading, clock.now());
  };
  add(sensors.take_scan(config.sweep_s));
  for (int i = 0; const DepthCamera& depth : config.uav.rig.depth_cameras) add(sensors.take_depth(i++, depth.camera));
  for (int i = 0; i < std::ssize(config.topics.colour_cameras); ++i) {
    if (const std::optional<Camera> intrinsics = sensors.colour_camera(i)) check.add_camera_info(i, *intrinsics);
    add(sensors.take_image(i));
    add(sensors.take_detections(i));
  }
}

}  // namespace

PreflightResult check_before_flight(const FlyConfig& config, const MissionWallClock& clock, VehicleLinks& links) {
  SensorCheck check(config);
  const Pose& T_world_start = config.uav.T_world_start;
  const VehicleState standing{.position = T_world_start.translation(), .orientation = Quat(T_world_start.linear())};
  for (const Time end = clock.now() + kPreflightSpan; clock.now() < end; std::this_thread::sleep_for(kPreflightPoll)) {
    for (const ImuSample& sample : links.listen(clock.now())) check.add(sample, clock.now());
    // Once armed, it may be anywhere.
    if (!links.autopilot.armed()) links.autopilot.offer_odometry(clock.now(), standing);
    links.command_autopilot(clock.now(), {});
    sample_sensors(config, clock, *links.sensors, check);
  }

  const Time now = clock.now();
  PreflightResult result{check.problems(links.sensors->status())};
  for (const std::string& problem : links.autopilot.problems(now)) result.problems.push_back("autopilot: " + problem);
  if (now > config.uav.mission_end) {
    result.problems.push_back(fmt::format("mission_start: the mission ended {:.0f} s ago; set it, and check the clock",
                                          seconds(now - config.uav.mission_end)));
  }
  if (result.problems.empty()) result.uav = check.completed_config();
  return result;
}

}  // namespace myotis
