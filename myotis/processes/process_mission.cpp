#include "myotis/processes/process_mission.h"

#include <thread>

#include "myotis/processes/child_configs.h"
#include "myotis/processes/live_arena.h"
#include "myotis/processes/team_processes.h"
#include "myotis/processes/udp_air.h"

namespace myotis {
namespace {

/// For the processes to start and find each other.
constexpr auto kStartUpTime = std::chrono::milliseconds(1000);
/// The base waits 10 s for late news before it makes its last reports.
constexpr Duration kLastReportsWithin = std::chrono::seconds(12);

Arena& with_first_hazards(Arena& arena) {
  arena.trigger_hazards();
  return arena;
}

std::filesystem::path fresh_folder(const std::filesystem::path& folder) {
  if (exists(folder / "base/base.yaml") || exists(uav_folder_in(folder, 0) / "firmware")) remove_all(folder);
  create_directories(folder);
  // It holds the team's key and the console's token.
  permissions(folder, std::filesystem::perms::owner_all);
  remove(folder / "team.key");
  return folder;
}

std::deque<PilotedCraft> pilot_crafts(const Scenario& scenario, Arena& arena, const std::filesystem::path& folder) {
  std::deque<PilotedCraft> pilots;
  for (SimulatedCraft& craft : arena.crafts) pilots.emplace_back(scenario, craft, uav_folder_in(folder, pilots.size()));
  return pilots;
}

}  // namespace

class ProcessMission::Parts {
 public:
  Parts(const Scenario& scenario, Scene scene, MissionOptions mission, ProcessOptions options)
      : scenario_(scenario),
        mission_(std::move(mission)),
        options_(std::move(options)),
        folder_(fresh_folder(options_.folder / "processes")),
        arena_(scenario, std::move(scene), mission_.seed),
        air_(scenario, with_first_hazards(arena_), mission_.seed),
        pilots_(pilot_crafts(scenario, arena_, folder_)),
        start_(std::chrono::floor<std::chrono::milliseconds>(std::chrono::system_clock::now()) + kStartUpTime),
        clock_(start_, brake_),
        node_(domain_.network(), start_.time_since_epoch()),
        live_(scenario, arena_, pilots_, world_lock_, node_),
        scoring_(scenario, [this] { return clock_.now(); }),
        team_(scenario, options_, folder_, *brake_) {
    make_team_key_file(folder_ / "team.key");
    air_.start_relays(start_, read_team_key_file(folder_ / "team.key"));
    write_base_config(team_.base_folder(), scenario, {start_, air_.address_for(kBaseId)}, scoring_.url());
    for (std::size_t i = 0; i < arena_.crafts.size(); ++i) {
      const UavConfig& uav = arena_.crafts[i].config();
      write_fly_config(team_.uav_folder(i), scenario, uav, {start_, air_.address_for(uav.id)}, domain_.network(),
                       pilots_[i].autopilot_address(), !mission_.recording_folder.empty());
    }
  }

  RunRecord fly() {
    live_.start(clock_, *brake_);
    Worker air(
        "air", ThreadPriority::kRaised, std::chrono::milliseconds(20), [this] { carry_packets(); },
        clock_.instant_of(Time()));
    bool interrupted = false;
    for (bool over = false; !over && !interrupted; std::this_thread::sleep_for(std::chrono::milliseconds(50))) {
      // A job manager's signal reaches the children too, so it must be asked about last.
      const std::optional<std::string> failure = air.failure() ? air.failure() : team_.failure();
      interrupted = mission_.stop && mission_.stop();
      if (failure && !interrupted) throw std::runtime_error(*failure);
      team_.tend(clock_.now());
      if (const std::optional<ArenaGlance> glance = live_.take_glance()) over = follow(*glance);
    }
    air.stop();
    return finish(interrupted);
  }

  Duration paused() const { return brake_->paused(); }

 private:
  void carry_packets() {
    world_lock_.try_read([&] {
      antennas_.skip_backlog(Time::max(), 1);
      if (const auto places = antennas_.take(Time::max())) air_.network().find_links(clock_.now(), *places);
    });
    air_.carry(clock_.now());
  }

  /// True if the mission ends here.
  bool follow(const ArenaGlance& glance) {
    const Time now = glance.progress.time;
    antennas_.post(now, glance.antennas);
    world_lock_.try_read([&] {
      for (std::size_t i = 0; i < glance.antennas.size(); ++i) {
        if (glance.antennas[i]) arena_.explored.look(i, now, *glance.antennas[i]);
      }
    });
    if (now + kEpoch > time_at(scenario_.duration_s)) return true;
    if (!each_second_.due(now)) return false;
    const Referee referee = scoring_.referee();
    MissionProgress progress = glance.progress;
    progress.score = referee.score();
    if (mission_.on_progress) mission_.on_progress(progress);
    const bool just_reported =
        !referee.reports().empty() && now - referee.reports().back().time < std::chrono::seconds(2);
    return is_complete(glance) && !just_reported;
  }

  bool is_complete(const ArenaGlance& glance) {
    const Time now = glance.progress.time;
    const bool worth_asking = glance.progress.airborne == 0 && team_.base() != nullptr;
    const std::optional<BaseOutlook> base = worth_asking ? team_.base()->outlook() : std::nullopt;
    bool all_down = base.has_value();
    for (std::size_t i = 0; all_down && i < glance.down.size(); ++i) all_down = glance.down[i] || base->finished.at(i);
    if (!all_down) {
      last_active_ = now;
      return false;
    }
    // A base that has not heard each UAV finish still holds reports back for it, as its schedule says.
    const bool heard_all = std::ranges::count(base->finished, false) == 0;
    return now - last_active_ > kLastReportsWithin && (heard_all || !base->may_report);
  }

  RunRecord finish(bool interrupted) {
    const Time end = live_.stop();
    brake_->allow_until(Time::max(), clock_.free_now());
    arena_.referee = scoring_.referee();
    RunRecord run = arena_.record(std::min(end, time_at(scenario_.duration_s)));
    run.interrupted = interrupted;
    run.process = ProcessUsage::so_far();
    air_.network().describe(arena_.crafts, run);
    for (SimulatedCraft& craft : arena_.crafts) {
      if (craft.flight().truth.empty()) craft.record(arena_.scene.world, craft.config().T_world_start, 0);
      run.flights.push_back(craft.take_flight());
    }
    team_.collect(run, mission_.recording_folder);
    remove(folder_ / "team.key");
    return run;
  }

  const Scenario& scenario_;
  MissionOptions mission_;
  ProcessOptions options_;
  std::filesystem::path folder_;
  Arena arena_;
  UdpAir air_;
  /// Before the start is set, as a real firmware takes its time to boot.
  std::deque<PilotedCraft> pilots_;
  PrivateRosDomain domain_;
  MissionStart start_;
  std::shared_ptr<ClockBrake> brake_ = std::make_shared<ClockBrake>();
  MissionWallClock clock_;
  RosNode node_;
  WorldLock world_lock_;
  LiveArena live_;
  ScoringServer scoring_;
  TeamProcesses team_;
  Mailbox<std::vector<std::optional<Vec3>>> antennas_{64};
  Interval each_second_{std::chrono::seconds(1)};
  Time last_active_;
};

ProcessMission::ProcessMission(const Scenario& scenario, Scene scene, MissionOptions mission, ProcessOptions options)
    : parts_(std::make_unique<Parts>(scenario, std::move(scene), std::move(mission), std::move(options))) {}

ProcessMission::~ProcessMission() = default;

RunRecord ProcessMission::fly() { return parts_->fly(); }
Duration ProcessMission::paused() const { return parts_->paused(); }

}  // namespace myotis
