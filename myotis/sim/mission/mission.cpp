#include "myotis/sim/mission/mission.h"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <deque>

#include "myotis/sim/mission/explored_space.h"
#include "myotis/sim/mission/referee.h"
#include "myotis/sim/mission/simulated_network.h"

namespace myotis {
namespace {

std::deque<SimulatedUav> make_team(const Scenario& scenario, const Scene& scene, std::uint64_t seed) {
  std::deque<SimulatedUav> uavs;
  for (const Pose& T_world_start : scene.starts) uavs.emplace_back(scenario, uavs.size(), T_world_start, seed);
  return uavs;
}

int usable_threads(int wanted) {
  return wanted > 0 ? std::min(wanted, tbb::info::default_concurrency()) : tbb::info::default_concurrency();
}

RunRecord::Hazard record_of_hazard(const ScenarioHazard& hazard) {
  Box extent = hazard.path.empty() ? hazard.extent : Box();
  for (const Vec3& place : hazard.path) extent.extend(hazard.extent.translated(place));
  return {std::string(ScenarioHazard::kNames[static_cast<std::size_t>(hazard.kind)]), extent};
}

class SimulatedMission {
 public:
  SimulatedMission(const Scenario& scenario, Scene scene, const MissionOptions& options)
      : scenario_(scenario),
        options_(options),
        scene_(std::move(scene)),
        hazards_(scenario.hazards),
        uavs_(make_team(scenario, scene_, options.seed)),
        base_({time_at(scenario.duration_s), scenario.report_limit, scenario.uav_config.bounds,
               static_cast<int>(uavs_.size()), scenario.base_settings}),
        network_(scenario, scene_, base_, uavs_, options.seed),
        referee_(scenario),
        explored_(scene_.world, scenario.uavs[0].start),
        threads_(usable_threads(options.threads)) {}

  RunRecord fly() {
    if (!options_.recording_folder.empty()) {
      for (SimulatedUav& uav : uavs_) uav.record_to(options_.recording_folder / uav.flight().name / "recording.mcap");
    }
    Interval progress(std::chrono::seconds(1));
    while (true) {
      trigger_hazards();
      send_commands();
      network_.exchange(now_);
      report_artifacts();
      if (options_.on_progress && progress.due(now_)) options_.on_progress(progress_now());
      if (now_ + kEpoch > time_at(scenario_.duration_s) || (all_down() && !base_.has_reports_left())) return finish();
      advance_uavs();
      collide_uavs();
      for (std::size_t i = 0; i < uavs_.size(); ++i) explored_.look(scene_.world, i, uavs_[i].position());
      now_ += kEpoch;
    }
  }

 private:
  bool all_down() const { return std::ranges::all_of(uavs_, &SimulatedUav::down); }

  void trigger_hazards() {
    for (const SimulatedUav& uav : uavs_) {
      for (const TimedPose& pose : uav.track()) hazards_.trigger(pose.T_world_body.translation(), scene_.world);
    }
  }

  void send_commands() {
    for (; commands_sent_ < scenario_.commands.size(); ++commands_sent_) {
      const auto& [time_s, uav, command] = scenario_.commands[commands_sent_];
      if (time_at(time_s) > now_) return;
      base_.send_command(now_, uav, command);
    }
  }

  void report_artifacts() {
    if (all_down()) base_.on_all_uavs_down(now_);
    for (auto report = base_.next_report(now_); report && referee_.takes_reports(); report = base_.next_report(now_)) {
      base_.on_report_result(referee_.judge(now_, *report));
    }
  }

  Surroundings surroundings_of(const SimulatedUav& uav) const {
    Surroundings surroundings{scene_.world, scene_.artifacts, hazards_};
    for (const SimulatedUav& other : uavs_) {
      if (&other != &uav) surroundings.movers.push_back(other.outline());
    }
    for (const ScenarioHazard& robot : hazards_.active()) {
      if (robot.kind != ScenarioHazard::Kind::kRobot) continue;
      const Box box = robot_box_at(robot, now_);
      surroundings.movers.push_back(
          {now_, box, (robot_box_at(robot, now_ + kEpoch).min() - box.min()) / seconds(kEpoch)});
    }
    return surroundings;
  }

  void advance_uavs() {
    std::vector<Surroundings> surroundings;
    surroundings.reserve(uavs_.size());
    for (const SimulatedUav& uav : uavs_) surroundings.push_back(surroundings_of(uav));
    const auto advance = [&](std::size_t i) { uavs_[i].advance(surroundings[i]); };
    if (std::ranges::count_if(uavs_, &SimulatedUav::powered) > 1) {
      threads_.execute([&] { tbb::parallel_for(std::size_t{0}, uavs_.size(), advance, tbb::simple_partitioner()); });
    } else {
      for (std::size_t i = 0; i < uavs_.size(); ++i) advance(i);
    }
  }

  void collide_uavs() {
    for (std::size_t a = 0; a < uavs_.size(); ++a) {
      for (std::size_t b = a + 1; b < uavs_.size(); ++b) {
        if (!uavs_[a].touched(uavs_[b])) continue;
        uavs_[a].crash(scenario_.uavs[b].name, scene_.world);
        uavs_[b].crash(scenario_.uavs[a].name, scene_.world);
      }
    }
  }

  MissionProgress progress_now() const {
    MissionProgress progress{.time = now_, .score = referee_.score()};
    for (const SimulatedUav& uav : uavs_) {
      progress.airborne += uav.airborne();
      progress.down += uav.down();
      progress.crashed += uav.crashed();
      progress.distance_m += uav.flight().distance_m;
    }
    return progress;
  }

  RunRecord finish() {
    RunRecord run{.title = scenario_.title,
                  .seed = options_.seed,
                  .detector = std::string(Scenario::kDetectorNames[static_cast<std::size_t>(scenario_.detector)]),
                  .simulated_s = seconds(now_),
                  .artifacts = referee_.artifacts(),
                  .reports = referee_.reports(),
                  .base_log = base_.log()};
    for (SimulatedUav& uav : uavs_) run.flights.push_back(uav.finish(surroundings_of(uav)));
    for (const ScenarioHazard& hazard : scenario_.hazards) run.hazards.push_back(record_of_hazard(hazard));
    for (std::size_t i = 0; i < run.reports.size(); ++i) run.reports[i].picture = base_.picture_of_report(i);
    network_.describe(run);
    run.explored = explored_.share();
    run.process = ProcessUsage::so_far();
    return run;
  }

  const Scenario& scenario_;
  const MissionOptions& options_;
  Scene scene_;
  Hazards hazards_;
  std::deque<SimulatedUav> uavs_;
  BaseStation base_;
  SimulatedNetwork network_;
  Referee referee_;
  ExploredSpace explored_;
  tbb::task_arena threads_;
  Time now_;
  std::size_t commands_sent_ = 0;
};

}  // namespace

RunRecord fly_mission(const Scenario& scenario, Scene scene, const MissionOptions& options) {
  return SimulatedMission(scenario, std::move(scene), options).fly();
}

}  // namespace myotis
