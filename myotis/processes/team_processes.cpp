#include "myotis/processes/team_processes.h"

#include <fmt/format.h>

#include "myotis/processes/beliefs.h"
#include "myotis/processes/fault_times.h"

namespace myotis {
namespace {

std::filesystem::path hand_back_file(const SupervisedProgram& uav, int life) {
  return uav.folder() / fmt::format("hand-back-{}", life);
}

/// That of the last start that wrote one.
void move_flight_log(const std::filesystem::path& uav_folder, const std::filesystem::path& to) {
  std::filesystem::path last;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(uav_folder)) {
    if (entry.path().extension() == ".mcap") last = std::max(last, entry.path());
  }
  if (last.empty()) return;
  std::filesystem::create_directories(to.parent_path());
  std::filesystem::rename(last, to);
}

}  // namespace

std::filesystem::path uav_folder_in(const std::filesystem::path& folder, std::size_t uav) {
  return folder / fmt::format("uav{}", uav + 1);
}

TeamProcesses::TeamProcesses(const Scenario& scenario, const ProcessOptions& options,
                             const std::filesystem::path& folder, const ClockBrake& brake)
    : scenario_(scenario),
      options_(options),
      clock_variable_(brake.variable()),
      console_(options.console),
      base_(folder / "base") {
  while (uavs_.size() < scenario.uavs.size()) uavs_.emplace_back(uav_folder_in(folder, uavs_.size()));
}

void TeamProcesses::tend(Time now) {
  if (fault_acts(scenario_.processes, ProcessFault::Kind::kBaseKilled, now)) {
    base_.kill();
  } else if (!base_.running()) {
    base_.start({"env", clock_variable_, options_.program, "base", base_folder() / "base.yaml", "--set",
                 "console='" + console_ + "'"});
  }
  for (std::size_t i = 0; i < uavs_.size(); ++i) {
    SupervisedProgram& uav = uavs_[i];
    if (fault_acts(scenario_.processes, ProcessFault::Kind::kUavKilled, now, i)) {
      uav.kill();
    } else if (!uav.running()) {
      uav.start({"env", clock_variable_, options_.program, "fly", uav.folder() / "fly.yaml", "--hand-back",
                 hand_back_file(uav, uav.lives() + 1)});
    }
  }
  if (!client_ && base_.running()) read_invitation();
  if (client_) send_commands(now);
}

void TeamProcesses::read_invitation() {
  const std::string text = base_.output();
  const std::size_t start = text.find("Console: http://");
  const std::size_t token = text.find("\nToken: ");
  const std::size_t end = token == std::string::npos ? token : text.find('\n', token + 1);
  if (start == std::string::npos || end == std::string::npos) return;
  const std::size_t port = text.rfind(':', text.find("/#", start)) + 1;
  console_ = fmt::format("{}:{}", console_.substr(0, console_.rfind(':')), std::stoi(text.substr(port)));
  const SocketAddress address = SocketAddress::parse(console_, "--serve");
  const std::size_t secret = text.rfind(' ', end) + 1;
  const std::string loopback = address.is_ipv6() ? "::1" : "127.0.0.1";
  client_.emplace(address.is_wildcard() ? loopback : address.host(), address.port(), text.substr(secret, end - secret));
  if (options_.on_console) options_.on_console(text.substr(start, end + 1 - start));
}

void TeamProcesses::send_commands(Time now) {
  for (; commands_sent_ < scenario_.commands.size(); ++commands_sent_) {
    const auto& [time_s, uav, command] = scenario_.commands[commands_sent_];
    if (time_at(time_s) > now || !client_->send_command(scenario_.uavs[uav - 1].name, command)) return;
  }
}

std::optional<std::string> TeamProcesses::failure() {
  for (SupervisedProgram& uav : uavs_) {
    if (std::optional<std::string> why = uav.failure()) return why;
  }
  return base_.failure();
}

void TeamProcesses::collect(RunRecord& run, const std::filesystem::path& recording_folder) {
  for (SupervisedProgram& uav : uavs_) uav.ask_to_stop();
  for (std::size_t i = 0; i < uavs_.size(); ++i) {
    uavs_[i].await_stop();
    RunRecord::Flight& flight = run.flights[i];
    std::vector<HandBack> lives;
    for (int life = 1; life <= uavs_[i].lives(); ++life) {
      lives.push_back(read_hand_back(hand_back_file(uavs_[i], life)));
      std::filesystem::remove(hand_back_file(uavs_[i], life));
    }
    add_beliefs(std::move(lives), scenario_.uav_config.settings.dense_map.cell_m, flight);
    for (const double stage_s : flight.cpu.total_s) run.process.cpu_s += stage_s;
    if (!recording_folder.empty()) move_flight_log(uav_folder(i), recording_folder / flight.name / "recording.mcap");
  }
  if (client_) client_->describe(run);
}

}  // namespace myotis
