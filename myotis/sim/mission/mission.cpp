#include "myotis/sim/mission/mission.h"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <deque>

#include "myotis/base/base_station.h"
#include "myotis/sim/mission/simulated_network.h"
#include "myotis/sim/mission/simulated_uav.h"

namespace myotis {
namespace {

std::vector<RadioPort> radio_ports(BaseStation& base, std::deque<SimulatedUav>& uavs) {
  std::vector<RadioPort> ports{RadioPort::of(base)};
  for (SimulatedUav& uav : uavs) ports.push_back(RadioPort::of(uav.autonomy()));
  return ports;
}

int usable_threads(int wanted) {
  return wanted > 0 ? std::min(wanted, tbb::info::default_concurrency()) : tbb::info::default_concurrency();
}

class SimulatedMission {
 public:
  SimulatedMission(const Scenario& scenario, Scene scene, const MissionOptions& options)
      : scenario_(scenario),
        options_(options),
        arena_(scenario, std::move(scene), options.seed),
        uavs_(arena_.crafts.begin(), arena_.crafts.end()),
        base_({time_at(scenario.duration_s), scenario.report_limit, scenario.uav_config.bounds,
               static_cast<int>(uavs_.size()), scenario.base_settings}),
        network_(scenario, arena_.scene, radio_ports(base_, uavs_), options.seed),
        threads_(usable_threads(options.threads)) {}

  RunRecord fly() {
    if (!options_.recording_folder.empty()) {
      for (SimulatedUav& uav : uavs_) {
        uav.record_to(options_.recording_folder / uav.craft().launch().name / "recording.mcap");
      }
    }
    Interval progress(std::chrono::seconds(1));
    while (true) {
      arena_.trigger_hazards();
      send_commands();
      network_.exchange(now_, arena_.antennas());
      report_artifacts();
      if (options_.on_progress && progress.due(now_)) options_.on_progress(arena_.progress(now_));
      if (now_ + kEpoch > time_at(scenario_.duration_s) || (arena_.all_down() && !base_.has_reports_left()))
        return finish();
      advance_uavs();
      arena_.collide_crafts();
      for (std::size_t i = 0; i < uavs_.size(); ++i) {
        arena_.explored.look(arena_.scene.world, i, arena_.crafts[i].position());
      }
      now_ += kEpoch;
    }
  }

 private:
  void send_commands() {
    for (; commands_sent_ < scenario_.commands.size(); ++commands_sent_) {
      const auto& [time_s, uav, command] = scenario_.commands[commands_sent_];
      if (time_at(time_s) > now_) return;
      base_.send_command(now_, uav, command);
    }
  }

  void report_artifacts() {
    if (arena_.all_down()) base_.on_all_uavs_down(now_);
    for (auto report = base_.next_report(now_); report && arena_.referee.takes_reports();
         report = base_.next_report(now_)) {
      base_.on_report_result(arena_.referee.judge(now_, *report));
    }
  }

  void advance_uavs() {
    std::vector<Surroundings> surroundings;
    surroundings.reserve(uavs_.size());
    for (const SimulatedCraft& craft : arena_.crafts) surroundings.push_back(arena_.surroundings_of(craft, now_));
    const auto advance = [&](std::size_t i) { uavs_[i].advance(surroundings[i]); };
    if (std::ranges::count_if(arena_.crafts, &SimulatedCraft::powered) > 1) {
      threads_.execute([&] { tbb::parallel_for(std::size_t{0}, uavs_.size(), advance, tbb::simple_partitioner()); });
    } else {
      for (std::size_t i = 0; i < uavs_.size(); ++i) advance(i);
    }
  }

  RunRecord finish() {
    RunRecord run = arena_.record(now_);
    run.base_log = base_.log();
    for (SimulatedUav& uav : uavs_) run.flights.push_back(uav.finish(arena_.surroundings_of(uav.craft(), now_)));
    for (std::size_t i = 0; i < run.reports.size(); ++i) run.reports[i].picture = base_.picture_of_report(i);
    network_.describe(arena_.crafts, run);
    run.process = ProcessUsage::so_far();
    return run;
  }

  const Scenario& scenario_;
  const MissionOptions& options_;
  Arena arena_;
  std::deque<SimulatedUav> uavs_;
  BaseStation base_;
  SimulatedNetwork network_;
  tbb::task_arena threads_;
  Time now_;
  std::size_t commands_sent_ = 0;
};

}  // namespace

RunRecord fly_mission(const Scenario& scenario, Scene scene, const MissionOptions& options) {
  return SimulatedMission(scenario, std::move(scene), options).fly();
}

}  // namespace myotis
