#include "myotis/base/base_station.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/base/arbiter.h"
#include "myotis/core/errors.h"

namespace myotis {

BaseStation::BaseStation(const BaseConfig& config)
    : uav_count_(config.uav_count), arbiter_(std::make_unique<Arbiter>(config)) {}

BaseStation::~BaseStation() = default;

void BaseStation::on_packet(Time now, std::span<const std::uint8_t> packet) {
  network_.on_packet(now, packet);
  if (hypotheses_version_ != network_.team_hypotheses_version()) {
    hypotheses_version_ = network_.team_hypotheses_version();
    arbiter_->set_hypotheses(now, network_.team_hypotheses());
  }
  collect_answers(now);
  if (all_uavs_finished()) on_all_uavs_down(now);
}

std::optional<Packet> BaseStation::next_packet(Time now) { return network_.next_packet(now); }

std::optional<ArtifactReport> BaseStation::next_report(Time now) { return arbiter_->next_report(now); }
void BaseStation::on_report_result(bool scored) { arbiter_->on_report_result(scored); }
void BaseStation::on_all_uavs_down(Time now) { arbiter_->on_all_uavs_down(now); }
bool BaseStation::has_reports_left() const { return arbiter_->has_reports_left(); }

Picture BaseStation::picture_of_report(std::size_t report) const {
  const auto merit = [&](std::size_t member) {
    const Hypothesis& hypothesis = network_.team_hypotheses()[member].hypothesis;
    return hypothesis.picture ? hypothesis.confidence : -1;
  };
  const std::size_t best = std::ranges::max(arbiter_->history().at(report).candidate.evidence.members, {}, merit);
  return network_.team_hypotheses()[best].hypothesis.picture;
}

void BaseStation::send_command(Time now, NodeId uav, const Command& command) {
  if (uav < 1 || uav > uav_count_) {
    throw InputError(fmt::format("{}: there is no UAV {}; choose one of 1 to {}", describe(command), uav, uav_count_));
  }
  commands_.push_back({.sent = now, .uav = uav, .command = command});
  commands_.back().command.sequence = network_.send_command(uav, command);
  log_.emplace_back(now, fmt::format("sent to UAV {}: {}", uav, describe(command)));
}

void BaseStation::collect_answers(Time now) {
  for (SentCommand& sent : commands_) {
    if (sent.state != SentCommand::State::kPending) continue;
    const auto answer = network_.acknowledgement(sent.uav, sent.command.sequence);
    if (!answer) continue;
    if (answer->accepted) {
      sent.state = SentCommand::State::kAcknowledged;
      log_.emplace_back(now, fmt::format("UAV {} acknowledged {}", sent.uav, describe(sent.command)));
    } else {
      sent.state = SentCommand::State::kRefused;
      sent.reason = answer->reason;
      log_.emplace_back(now, fmt::format("UAV {} refused {}: {}", sent.uav, describe(sent.command), sent.reason));
    }
  }
}

bool BaseStation::all_uavs_finished() const {
  const auto has_finished = [](const auto& teammate) {
    return teammate.second.status && teammate.second.status->state == MissionState::kFinished;
  };
  return std::ranges::count_if(network_.teammates(), has_finished) >= uav_count_;
}

}  // namespace myotis
