#include "myotis/sim/mission/arena.h"

#include <algorithm>

namespace myotis {
namespace {

RunRecord::Hazard record_of_hazard(const ScenarioHazard& hazard) {
  Box extent = hazard.path.empty() ? hazard.extent : Box();
  for (const Vec3& place : hazard.path) extent.extend(hazard.extent.translated(place));
  return {std::string(ScenarioHazard::kNames[static_cast<std::size_t>(hazard.kind)]), extent};
}

}  // namespace

Arena::Arena(const Scenario& scenario, Scene built_scene, std::uint64_t seed)
    : scene(std::move(built_scene)),
      hazards(scenario.hazards),
      referee(scenario),
      explored(scene.world, scenario.uavs[0].start),
      scenario_(scenario),
      seed_(seed) {
  for (const Pose& T_world_start : scene.starts) crafts.emplace_back(scenario, crafts.size(), T_world_start, seed);
  if (std::ranges::count(scenario.hazards, ScenarioHazard::Kind::kRockfall, &ScenarioHazard::kind) > 0)
    explored.finish_survey();
}

void Arena::trigger_hazards() {
  for (const SimulatedCraft& craft : crafts) {
    for (const TimedPose& pose : craft.track()) hazards.trigger(pose.T_world_body.translation(), scene.world);
  }
}

Surroundings Arena::surroundings_of(const SimulatedCraft& craft, Time now) const {
  Surroundings surroundings{scene.world, scene.artifacts, hazards};
  for (const SimulatedCraft& other : crafts) {
    if (&other != &craft) surroundings.movers.push_back(other.outline());
  }
  for (const ScenarioHazard& robot : hazards.active()) {
    if (robot.kind != ScenarioHazard::Kind::kRobot) continue;
    const Box box = robot_box_at(robot, now);
    surroundings.movers.push_back({now, box, (robot_box_at(robot, now + kEpoch).min() - box.min()) / seconds(kEpoch)});
  }
  return surroundings;
}

void Arena::collide_crafts() {
  for (std::size_t a = 0; a < crafts.size(); ++a) {
    for (std::size_t b = a + 1; b < crafts.size(); ++b) {
      if (!crafts[a].touched(crafts[b])) continue;
      crafts[a].crash(scenario_.uavs[b].name, scene.world);
      crafts[b].crash(scenario_.uavs[a].name, scene.world);
    }
  }
}

bool Arena::all_down() const { return std::ranges::all_of(crafts, &SimulatedCraft::down); }

std::vector<std::optional<Vec3>> Arena::antennas() const {
  std::vector<std::optional<Vec3>> places;
  places.reserve(crafts.size());
  for (const SimulatedCraft& craft : crafts) {
    places.push_back(craft.crashed() ? std::nullopt : std::optional(craft.position()));
  }
  return places;
}

MissionProgress Arena::progress(Time now) const {
  MissionProgress so_far{.time = now, .score = referee.score()};
  for (const SimulatedCraft& craft : crafts) {
    so_far.airborne += craft.airborne();
    so_far.down += craft.down();
    so_far.crashed += craft.crashed();
    so_far.distance_m += craft.flight().distance_m;
  }
  return so_far;
}

RunRecord Arena::record(Time now) {
  RunRecord run{.title = scenario_.title,
                .seed = seed_,
                .detector = std::string(Scenario::kDetectorNames[static_cast<std::size_t>(scenario_.detector)]),
                .conditions = std::string(kConditionNames[static_cast<std::size_t>(scenario_.conditions)]),
                .simulated_s = seconds(now),
                .lidar_on_body = scenario_.uav_config.rig.lidar.T_body_lidar.translation(),
                .artifacts = referee.artifacts(),
                .reports = referee.reports(),
                .explored = explored.share(),
                .explored_curve = explored.curve(),
                .site = scenario_.site};
  for (const ScenarioHazard& hazard : scenario_.hazards) run.hazards.push_back(record_of_hazard(hazard));
  return run;
}

}  // namespace myotis
