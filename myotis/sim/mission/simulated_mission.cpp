#include "myotis/sim/mission/simulated_mission.h"

#include <algorithm>

#include "myotis/base/artifacts_csv.h"

namespace myotis {
namespace {

std::vector<RadioPort> radio_ports(BaseStation& base, std::deque<SimulatedUav>& uavs) {
  std::vector<RadioPort> ports{RadioPort::of(base)};
  for (SimulatedUav& uav : uavs) ports.push_back(RadioPort::of(uav.autonomy()));
  return ports;
}

}  // namespace

SimulatedMission::SimulatedMission(const Scenario& scenario, Scene scene, const MissionOptions& options)
    : scenario_(scenario),
      options_(options),
      arena_(scenario, std::move(scene), options.seed),
      uavs_(arena_.crafts.begin(), arena_.crafts.end()),
      own_base_(base_config_of(scenario)),
      base_(options.attendant != nullptr ? options.attendant->base() : own_base_),
      network_(scenario, arena_.scene, radio_ports(base_, uavs_), options.seed),
      threads_(options.threads) {
  if (options_.recording_folder.empty()) return;
  for (SimulatedUav& uav : uavs_)
    uav.record_to(options_.recording_folder / uav.craft().launch().name / "recording.mcap");
}

bool SimulatedMission::step() {
  if (over_) return false;
  arena_.trigger_hazards();
  const auto use = [this] { return work_at_base(); };
  over_ = options_.attendant != nullptr ? options_.attendant->lend_base(now_, arena_, use) : use();
  if (options_.on_progress && progress_.due(now_)) options_.on_progress(arena_.progress(now_));
  if (over_) return false;
  advance_uavs();
  arena_.collide_crafts();
  now_ += kEpoch;
  return true;
}

bool SimulatedMission::work_at_base() {
  send_commands();
  network_.deliver(now_);
  launch_those_approved();
  report_artifacts();
  return is_complete() || (options_.stop && options_.stop());
}

bool SimulatedMission::is_complete() const {
  return now_ + kEpoch > time_at(scenario_.duration_s) || (arena_.all_down() && !base_.has_reports_left());
}

void SimulatedMission::send_commands() {
  for (; commands_sent_ < scenario_.commands.size(); ++commands_sent_) {
    const auto& [time_s, uav, command] = scenario_.commands[commands_sent_];
    if (time_at(time_s) > now_) return;
    base_.send_command(now_, uav, command);
  }
}

void SimulatedMission::launch_those_approved() {
  for (const SentCommand& sent : base_.commands()) {
    if (sent.command.kind == CommandKind::kApproveLaunch && sent.state == SentCommand::State::kAcknowledged) {
      arena_.crafts.at(sent.uav - 1).launch_early();
    }
  }
}

void SimulatedMission::report_artifacts() {
  if (arena_.all_down()) base_.on_all_uavs_down(now_);
  for (auto report = base_.next_report(now_); report && arena_.referee.takes_reports();
       report = base_.next_report(now_)) {
    base_.on_report_result(arena_.referee.judge(now_, *report));
  }
}

void SimulatedMission::advance_uavs() {
  const std::vector<std::optional<Vec3>> places = arena_.antennas();
  std::vector<RoundRobin::Chain> chains{{[&] { network_.find_links(now_, places); }}};
  std::vector<Surroundings> surroundings;
  for (std::size_t i = 0; i < uavs_.size(); ++i) {
    surroundings.push_back(arena_.surroundings_of(arena_.crafts[i], now_));
    chains.push_back({[&, i] { uavs_[i].move(surroundings[i]); }, [&, i] { uavs_[i].sense(surroundings[i]); }});
  }
  chains.push_back({[&] {
    arena_.explored.survey_further();
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (places[i]) arena_.explored.look(i, now_, *places[i]);
    }
  }});
  // Beside a single UAV, other threads would mostly spin.
  if (std::ranges::count_if(arena_.crafts, &SimulatedCraft::powered) > 1) return threads_.run(chains);
  RoundRobin::run_in_order(chains);
}

RunRecord SimulatedMission::finish() {
  RunRecord run = arena_.record(now_);
  run.interrupted = !is_complete();
  run.base_log = base_.log();
  run.artifacts_csv = artifacts_csv(
      base_.artifacts(), [&](NodeId id) { return scenario_.uavs.at(id - 1).name; }, scenario_.site);
  for (SimulatedUav& uav : uavs_) run.flights.push_back(uav.finish(arena_.surroundings_of(uav.craft(), now_)));
  for (std::size_t i = 0; i < run.reports.size(); ++i) run.reports[i].picture = base_.picture_of_report(i);
  network_.describe(arena_.crafts, run);
  run.process = ProcessUsage::so_far();
  return run;
}

}  // namespace myotis
