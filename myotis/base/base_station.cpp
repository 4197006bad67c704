#include "myotis/base/base_station.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/base/arbiter.h"
#include "myotis/base/base_slam.h"
#include "myotis/comms/holdings.h"
#include "myotis/comms/message_layouts.h"
#include "myotis/core/errors.h"
#include "myotis/survey/photo.h"

namespace myotis {

BaseStation::BaseStation(const BaseConfig& config)
    : config_(config),
      arbiter_(std::make_unique<Arbiter>(config)),
      slam_(std::make_unique<BaseSlam>(config.site_ties)) {}

BaseStation::~BaseStation() = default;

void BaseStation::on_packet(Time now, std::span<const std::uint8_t> packet) {
  network_.on_packet(now, packet);
  digest_news(now);
}

void BaseStation::digest_news(Time now) {
  if (hypotheses_version_ != network_.team_hypotheses_version()) place_hypotheses(now);
  collect_answers(now);
  if (all_uavs_finished()) on_all_uavs_down(now);
}

void BaseStation::place_hypotheses(Time now) {
  hypotheses_version_ = network_.team_hypotheses_version();
  arbiter_->set_hypotheses(now, slam_->corrected(network_.team_hypotheses()));
}

std::optional<Packet> BaseStation::next_packet(Time now) {
  if (slam_->step(now, network_)) place_hypotheses(now);
  return network_.next_packet(now);
}

const Anchors& BaseStation::anchors_of(NodeId uav) const { return slam_->anchors_of(uav); }

std::optional<ArtifactReport> BaseStation::next_report(Time now) { return arbiter_->next_report(now); }
void BaseStation::on_report_result(ReportResult result) { arbiter_->on_report_result(result); }
void BaseStation::on_all_uavs_down(Time now) { arbiter_->on_all_uavs_down(now); }
bool BaseStation::has_reports_left() const { return arbiter_->has_reports_left(); }

Picture BaseStation::picture_of_report(std::size_t report) const {
  return best_picture(network_.team_hypotheses(), reports().at(report).candidate.evidence.members);
}

const std::vector<PastReport>& BaseStation::reports() const { return arbiter_->history(); }
const std::vector<Ruling>& BaseStation::rulings() const { return arbiter_->rulings(); }

std::vector<QueuedArtifact> BaseStation::artifacts() const {
  return artifact_queue(slam_->corrected(network_.team_hypotheses()), rulings(), reports(),
                        config_.settings.merge_radius_m);
}

QueuedArtifact BaseStation::artifact_with(std::size_t id) const {
  const std::vector<QueuedArtifact> queue = artifacts();
  if (const QueuedArtifact* artifact = artifact_holding(id - 1, queue)) return *artifact;
  throw InputError(fmt::format("there is no hypothesis {}; choose one that the base knows", id));
}

Ruling BaseStation::next_ruling(Time now, const QueuedArtifact& artifact) const {
  const Ruling* last = ruling_on(artifact.evidence.members, rulings());
  // A wish for a report that has been carried out must stay so.
  return {now,
          artifact.evidence.members,
          artifact.verdict,
          artifact.class_corrected ? std::optional(artifact.kind) : std::nullopt,
          last != nullptr ? last->reports_before : 0,
          artifact.confirmed,
          artifact.note};
}

std::optional<std::string> BaseStation::give_verdict(Time now, std::size_t id, Verdict verdict) {
  const QueuedArtifact artifact = artifact_with(id);
  if (verdict == Verdict::kReport) {
    if (auto objection = arbiter_->objection_to_report(now, artifact)) return objection;
  }
  Ruling ruling = next_ruling(now, artifact);
  ruling.verdict = verdict;
  ruling.reports_before = reports().size();
  ruling.confirmed = ruling.confirmed && verdict == Verdict::kReport;
  arbiter_->add_ruling(std::move(ruling));
  return std::nullopt;
}

void BaseStation::correct_class(Time now, std::size_t id, ArtifactClass kind) {
  Ruling ruling = next_ruling(now, artifact_with(id));
  ruling.corrected_class = kind;
  // The wish to report it was for the old class.
  if (ruling.verdict == Verdict::kReport) ruling.verdict = Verdict::kArbiter;
  arbiter_->add_ruling(std::move(ruling));
}

void BaseStation::confirm(Time now, std::size_t id) {
  Ruling ruling = next_ruling(now, artifact_with(id));
  ruling.confirmed = true;
  if (ruling.verdict == Verdict::kReject) ruling.verdict = Verdict::kArbiter;
  arbiter_->add_ruling(std::move(ruling));
}

void BaseStation::set_note(Time now, std::size_t id, std::string note) {
  Ruling ruling = next_ruling(now, artifact_with(id));
  ruling.note = std::move(note);
  arbiter_->add_ruling(std::move(ruling));
}

std::size_t BaseStation::request_sharp_picture(Time now, std::size_t id) {
  const std::vector<SharedHypothesis>& all = network_.team_hypotheses();
  const SharedHypothesis& shown = all[best_pictured(all, artifact_with(id).evidence.members)];
  return request({now, shown.uav, shown.hypothesis.id});
}

std::size_t BaseStation::request_view(Time now, NodeId uav, std::uint8_t camera) {
  return request({now, uav, std::nullopt, camera});
}

std::size_t BaseStation::request(const PhotoRequest& photo) {
  const std::size_t id = network_.documents(Topic::kPhotoRequest).size() + 1;
  network_.publish(Topic::kPhotoRequest, static_cast<std::uint32_t>(id), to_wire(photo));
  return id;
}

Holdings BaseStation::take_changes() { return network_.take_changes(); }

void BaseStation::restore(Time now, const Holdings& holdings, std::vector<SentCommand> commands,
                          std::vector<Ruling> rulings, std::vector<PastReport> reports) {
  Holdings all = holdings;
  for (const SentCommand& sent : commands) {
    all.records.push_back({{RecordKind::kCommand, sent.uav, sent.command.sequence}, 1, to_wire(sent.command)});
  }
  network_.restore(all);
  slam_->restore(network_);
  commands_ = std::move(commands);
  digest_news(now);

  const auto are_known = [&](const std::vector<std::size_t>& members) {
    return !members.empty() && std::ranges::max(members) < network_.team_hypotheses().size();
  };
  const auto fits = [&](const Ruling& one) { return are_known(one.members) && one.reports_before <= reports.size(); };
  const auto is_founded = [&](const PastReport& one) { return are_known(one.candidate.evidence.members); };
  if (!std::ranges::all_of(rulings, fits) || !std::ranges::all_of(reports, is_founded)) {
    throw InputError("its verdicts or reports name something that it lacks");
  }
  arbiter_->restore(std::move(rulings), std::move(reports));
}

void BaseStation::send_command(Time now, NodeId uav, const Command& command) {
  if (uav < 1 || uav > config_.uav_count) {
    throw InputError(
        fmt::format("{}: there is no UAV {}; choose one of 1 to {}", describe(command), uav, config_.uav_count));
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
  return std::ranges::count_if(network_.teammates(), has_finished) >= config_.uav_count;
}

}  // namespace myotis
