#pragma once

#include <functional>

#include "myotis/mission/behaviour.h"
#include "myotis/mission/multirotor.h"
#include "tests/mapping/hollow_world.h"

namespace myotis {

inline UavConfig standing_at(const Vec3& floor) {
  UavConfig config;
  config.T_world_start.translation() = floor + config.rig.airframe.rest_height_m * Vec3::UnitZ();
  return config;
}

/// A corridor 3 m square along x, and a pad on its floor.
inline const HollowWorld kCorridor{{box(0, -1.5, 0, 20, 1.5, 3)}};
inline const Vec3 kPad(2, 0, 0.05);

/// Everything that a Situation refers to, for a test to set as it likes.
struct Stage {
  explicit Stage(HollowWorld hollow_world = kCorridor, UavConfig uav_config = standing_at(kPad))
      : hollow(std::move(hollow_world)), config(std::move(uav_config)) {
    home.target = home.homeward = platform.station_over(world, home.pad);
    put_at(home.target);
  }

  Situation situation() const {
    return {now, config, platform, world, control, health, team, traffic, keep_outs, home, navigation, intention, true};
  }

  /// Puts the UAV there, at rest, a step later.
  void put_at(const Vec3& position, Duration later = std::chrono::milliseconds(100)) {
    now += later;
    control.state = {.time = now, .position = position};
    control.prediction = {now, std::chrono::seconds(1), {{.position = position}}};
    control.poses = {{now, control.state.pose()}};
    intention.front() = position;
    world.add(control, true);
  }
  void wait(double span_s) { put_at(Vec3(control.state.position), duration_of(span_s)); }

  LocalizedScan scan(int rays = 12000) {
    return {.time = now, .origin = control.state.position, .points = hollow.scan(control.state.position, random, rays)};
  }

  /// Maps the way there.
  void fly_to(const Vec3& end) {
    const Vec3 start = control.state.position;
    const int steps = static_cast<int>((end - start).norm() / 0.5) + 1;
    for (int step = 1; step <= steps; ++step) {
      put_at(start + (end - start) * step / steps);
      world.add(scan(), {});
      if (step % 2 == 0 || step == steps) world.update_around(control.state.position);
    }
  }

  /// Shows the downward camera a floor at the range that `range_along` gives for each direction.
  void look_down(const std::function<double(const Vec3&)>& range_along) {
    const auto down = std::ranges::min_element(
        config.rig.depth_cameras, {}, [](const DepthCamera& one) { return one.camera.T_body_camera.linear()(2, 2); });
    const Camera& camera = down->camera;
    DepthImage image{.time = now, .camera = static_cast<int>(down - config.rig.depth_cameras.begin())};
    for (int row = 0; row < camera.height; ++row) {
      for (int column = 0; column < camera.width; ++column) {
        const Vec3 ray = camera.unproject({column + 0.5, row + 0.5});
        const Vec3 direction = control.state.orientation * (camera.T_body_camera.linear() * ray.normalized());
        image.depth_m.push_back(static_cast<float>(range_along(direction) / ray.norm()));
      }
    }
    world.add(image, {});
  }
  void look_down() {
    look_down([&](const Vec3& direction) { return hollow.range(control.state.position, direction); });
  }

  HollowWorld hollow;
  UavConfig config;
  Random random{1};
  Multirotor platform{config};
  WorldModel world{config};
  Time now;
  ControlStatus control;
  Health health{.ready = true, .time_left_s = 600, .sure_time_s = 600};
  TeamNews team;
  Traffic traffic;
  KeepOuts keep_outs;
  WayHome home{.pad = config.T_world_start.translation() - config.rig.airframe.rest_height_m * Vec3::UnitZ()};
  NavigationStatus navigation;
  std::vector<Vec3> intention{Vec3::Zero()};
};

}  // namespace myotis
