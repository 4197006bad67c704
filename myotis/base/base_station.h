#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "myotis/base/artifact_report.h"
#include "myotis/base/base_config.h"
#include "myotis/comms/network_node.h"

namespace myotis {

class Arbiter;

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
  void on_report_result(bool scored);
  /// No UAV will fly again, so no report need be held back. Calls after the first change nothing.
  void on_all_uavs_down(Time now);
  /// False once the limit is used up, or all UAVs are down, the network has had some seconds to deliver what it holds,
  /// and nothing is left that is worth a report. As of the last next_report().
  bool has_reports_left() const;
  /// The best picture that has arrived so far of the hypotheses behind an answered report. The first report is 0.
  Picture picture_of_report(std::size_t report) const;

  /// Throws InputError if there is no such UAV.
  void send_command(Time now, NodeId uav, const Command& command);
  /// In the order sent.
  const std::vector<SentCommand>& commands() const { return commands_; }
  /// A line for each command when it was sent, and one when its answer came.
  const std::vector<std::pair<Time, std::string>>& log() const { return log_; }

  /// The UAVs' statuses, maps and hypotheses as the base knows them.
  const NetworkNode& network() const { return network_; }

 private:
  void collect_answers(Time now);
  bool all_uavs_finished() const;

  int uav_count_;
  NetworkNode network_{kBaseId};
  std::unique_ptr<Arbiter> arbiter_;
  std::uint32_t hypotheses_version_ = 0;
  std::vector<SentCommand> commands_;
  std::vector<std::pair<Time, std::string>> log_;
};

}  // namespace myotis
