#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "myotis/base/artifact_queue.h"
#include "myotis/comms/network_node.h"
#include "myotis/core/anchor.h"

namespace myotis {

class Arbiter;
class BaseSlam;
struct PhotoRequest;

inline bool is_in_flight(MissionState state) {
  return state >= MissionState::kTakingOff && state != MissionState::kFinished;
}

/// A command that the operator gave, and what became of it.
struct SentCommand {
  enum class State { kPending, kAcknowledged, kRefused };

  Time sent;
  NodeId uav = 0;
  Command command;
  State state = State::kPending;
  /// The UAV's, if it refused.
  std::string reason;
};

/// The base: it knows only what reached it by radio, decides which artifacts to report, and sends commands.
class BaseStation {
 public:
  explicit BaseStation(const BaseConfig& config);
  ~BaseStation();

  /// As for NetworkNode.
  void on_packet(Time now, std::span<const std::uint8_t> packet);
  std::optional<Packet> next_packet(Time now);

  /// The report to make now, if any. Call at least once a second; answer each report with on_report_result(), and
  /// then ask again.
  std::optional<ArtifactReport> next_report(Time now);
  void on_report_result(ReportResult result);
  void on_report_result(bool scored) { on_report_result(scored ? ReportResult::kScored : ReportResult::kMissed); }
  /// No UAV will fly again, so no report need be held back. Calls after the first change nothing.
  void on_all_uavs_down(Time now);
  /// False once the limit is used up, or all UAVs are down, the network has had some seconds to deliver what it holds,
  /// and nothing is left that is worth a report. As of the last next_report().
  bool has_reports_left() const;
  /// The best picture that has arrived so far of the hypotheses behind an answered report. The first report is 0.
  Picture picture_of_report(std::size_t report) const;
  /// In the order made.
  const std::vector<PastReport>& reports() const;

  std::vector<QueuedArtifact> artifacts() const;
  /// These take the id of a QueuedArtifact, now or earlier, and throw InputError if there is none. A verdict that
  /// cannot be followed changes nothing, and gives the reason.
  [[nodiscard]] std::optional<std::string> give_verdict(Time now, std::size_t id, Verdict verdict);
  void correct_class(Time now, std::size_t id, ArtifactClass kind);
  /// It is then no longer rejected. Any verdict but kReport takes a confirmation back.
  void confirm(Time now, std::size_t id);
  void set_note(Time now, std::size_t id, std::string note);
  /// In the order made.
  const std::vector<Ruling>& rulings() const;

  /// Throws InputError if there is no such UAV.
  void send_command(Time now, NodeId uav, const Command& command);
  /// In the order sent.
  const std::vector<SentCommand>& commands() const { return commands_; }
  /// A line for each command when it was sent, and one when its answer came.
  const std::vector<std::pair<Time, std::string>>& log() const { return log_; }

  /// These return the id of a RequestedPhoto. The first asks the UAV whose small picture of that artifact is shown.
  std::size_t request_sharp_picture(Time now, std::size_t id);
  std::size_t request_view(Time now, NodeId uav, std::uint8_t camera);

  /// The UAVs' statuses, maps and hypotheses as the base knows them.
  const NetworkNode& network() const { return network_; }
  /// As the whole team's graph places them; empty until some are known.
  const Anchors& anchors_of(NodeId uav) const;

  /// As for NetworkNode. With commands(), rulings() and reports(), it is all that a restart needs.
  Holdings take_changes();
  /// Call it first. The answers to `commands` are among the holdings. Throws InputError if the parts do not fit.
  void restore(Time now, const Holdings& holdings, std::vector<SentCommand> commands, std::vector<Ruling> rulings,
               std::vector<PastReport> reports);

 private:
  void digest_news(Time now);
  void place_hypotheses(Time now);
  QueuedArtifact artifact_with(std::size_t id) const;
  Ruling next_ruling(Time now, const QueuedArtifact& artifact) const;
  std::size_t request(const PhotoRequest& photo);
  void collect_answers(Time now);
  bool all_uavs_finished() const;

  BaseConfig config_;
  NetworkNode network_{kBaseId};
  std::unique_ptr<Arbiter> arbiter_;
  std::unique_ptr<BaseSlam> slam_;
  std::uint32_t hypotheses_version_ = 0;
  std::vector<SentCommand> commands_;
  std::vector<std::pair<Time, std::string>> log_;
};

}  // namespace myotis
