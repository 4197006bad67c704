#include "myotis/comms/network_node.h"

#include <cmath>
#include <utility>

#include "myotis/comms/gossip.h"
#include "myotis/comms/message_layouts.h"
#include "myotis/comms/picture_parts.h"

namespace myotis {
namespace {

/// Whether the base could decide differently for knowing it. A hypothesis changes with every image that shows it.
bool is_worth_resending(const Hypothesis& now, const Hypothesis& sent) {
  return now.kind() != sent.kind() || (now.position - sent.position).norm() > 0.5 ||
         now.detections >= 2 * sent.detections || std::abs(now.confidence - sent.confidence) > 0.15;
}

}  // namespace

struct NetworkNode::Parts {
  struct OwnArtifact {
    std::uint16_t index = 0;
    Hypothesis sent;
    Picture picture;
    std::uint32_t picture_version = 0;
  };

  struct KnownArtifact {
    /// In `hypotheses`.
    std::size_t place = 0;
    std::uint32_t version = 0;
  };

  NodeId id;
  Gossip gossip{id};

  std::map<HypothesisId, OwnArtifact> own_artifacts;
  /// The sum of the versions of each UAV's artifacts here. The base's sum is its receipt: versions only grow, so it
  /// equals the UAV's own sum just when the base is up to date.
  std::map<NodeId, std::uint32_t> artifact_version_sums;
  std::uint16_t commands_taken = 0;
  std::map<NodeId, std::uint16_t> commands_sent;

  std::map<NodeId, Teammate> teammates;
  std::map<NodeId, Beacon> beacons;
  std::vector<SharedHypothesis> hypotheses;
  std::uint32_t hypotheses_version = 0;
  std::map<RecordKey, KnownArtifact> known_artifacts;

  template <typename Message>
  void write(const RecordKey& key, const Message& message) {
    gossip.put({key, gossip.version_of(key) + 1, to_wire(message)});
  }

  template <typename Message>
  std::optional<Message> read(const RecordKey& key) const {
    const RadioRecord* record = gossip.find(key);
    return record != nullptr ? from_wire<Message>(record->payload) : std::nullopt;
  }

  void on_artifact(const RadioRecord& record) {
    const auto hypothesis = from_wire<Hypothesis>(record.payload);
    if (!hypothesis) return;
    const NodeId uav = record.key.uav;
    const auto [found, is_new] = known_artifacts.try_emplace(record.key, KnownArtifact{.place = hypotheses.size()});
    KnownArtifact& known = found->second;
    if (is_new) hypotheses.emplace_back();
    Picture picture = hypotheses[known.place].hypothesis.picture;
    hypotheses[known.place] = {uav, *hypothesis};
    hypotheses[known.place].hypothesis.picture = std::move(picture);
    attach_picture(record.key);
    ++hypotheses_version;

    artifact_version_sums[uav] += record.version - std::exchange(known.version, record.version);
    if (id == kBaseId) gossip.put({.key = {RecordKind::kReceipt, uav}, .version = artifact_version_sums[uav]});
  }

  /// An older picture stays until all of a newer one is here.
  void attach_picture(const RecordKey& artifact) {
    const auto known = known_artifacts.find(artifact);
    if (known == known_artifacts.end()) return;
    if (Picture picture = join_picture(gossip.pictures(), artifact)) {
      hypotheses[known->second.place].hypothesis.picture = std::move(picture);
    }
  }

  void send_picture(OwnArtifact& own, const Picture& picture) {
    if (!picture || std::exchange(own.picture, picture) == picture) return;
    const RecordKey artifact{RecordKind::kArtifact, id, own.index};
    for (const RadioRecord& part : split_picture(*picture, artifact, ++own.picture_version)) gossip.put(part);
  }

  void on_status(const RadioRecord& record) {
    const auto status = from_wire<UavStatus>(record.payload);
    if (!status) return;
    Teammate& teammate = teammates[record.key.uav];
    teammate.status = status;
    teammate.status_version = record.version;
  }

  void on_map(const Gossip::CompletedMap& completed) {
    auto map = from_wire<LtvMap>(completed.bytes);
    if (!map) return;
    Teammate& teammate = teammates[completed.uav];
    teammate.map = std::make_shared<const LtvMap>(std::move(*map));
    teammate.map_version = completed.version;
  }

  void on_beacon(const Beacon& beacon) {
    Beacon& newest = beacons[beacon.id];
    if (beacon.time >= newest.time) newest = beacon;
  }
};

NetworkNode::NetworkNode(NodeId id) : parts_(std::make_unique<Parts>(Parts{.id = id})) { set_stays_put(id == kBaseId); }
NetworkNode::NetworkNode(NetworkNode&&) noexcept = default;
NetworkNode& NetworkNode::operator=(NetworkNode&&) noexcept = default;
NetworkNode::~NetworkNode() = default;

void NetworkNode::on_packet(Time now, std::span<const std::uint8_t> packet) {
  const Gossip::Arrivals arrivals = parts_->gossip.on_packet(now, packet);
  if (arrivals.beacon) parts_->on_beacon(*arrivals.beacon);
  for (const RadioRecord& record : arrivals.records) {
    if (record.key.uav == parts_->id) continue;
    if (record.key.kind == RecordKind::kArtifact) parts_->on_artifact(record);
    if (record.key.kind == RecordKind::kStatus) parts_->on_status(record);
    if (record.key.kind == RecordKind::kPicture) parts_->attach_picture(artifact_of_picture_part(record.key));
  }
  for (const auto& map : arrivals.maps) parts_->on_map(map);
}

std::optional<Packet> NetworkNode::next_packet(Time now) { return parts_->gossip.next_packet(now); }

void NetworkNode::publish(const Hypothesis& hypothesis) {
  const auto next_index = static_cast<std::uint16_t>(parts_->own_artifacts.size());
  const auto [found, is_new] = parts_->own_artifacts.try_emplace(hypothesis.id, Parts::OwnArtifact{next_index});
  Parts::OwnArtifact& own = found->second;
  parts_->send_picture(own, hypothesis.picture);
  if (!is_new && !is_worth_resending(hypothesis, own.sent)) return;
  own.sent = hypothesis;
  parts_->write({RecordKind::kArtifact, parts_->id, own.index}, hypothesis);
  ++parts_->artifact_version_sums[parts_->id];
}

void NetworkNode::publish(const LtvMap& map) { parts_->gossip.put_own_map(to_wire(map)); }
void NetworkNode::publish(const UavStatus& status) { parts_->write({RecordKind::kStatus, parts_->id}, status); }
void NetworkNode::set_beacon(Beacon beacon) { parts_->gossip.set_beacon(std::move(beacon)); }
void NetworkNode::set_stays_put(bool stays_put) { parts_->gossip.set_stays_put(stays_put); }

const std::map<NodeId, Teammate>& NetworkNode::teammates() const { return parts_->teammates; }
const std::vector<SharedHypothesis>& NetworkNode::team_hypotheses() const { return parts_->hypotheses; }
std::uint32_t NetworkNode::team_hypotheses_version() const { return parts_->hypotheses_version; }
const std::map<NodeId, Beacon>& NetworkNode::beacons() const { return parts_->beacons; }

std::vector<Command> NetworkNode::take_commands() {
  std::vector<Command> commands;
  while (auto command = parts_->read<Command>({RecordKind::kCommand, parts_->id, parts_->commands_taken})) {
    command->sequence = parts_->commands_taken++;
    commands.push_back(*command);
  }
  return commands;
}

void NetworkNode::acknowledge(const Command& command, const Acknowledgement& answer) {
  parts_->write({RecordKind::kAcknowledgement, parts_->id, command.sequence}, answer);
}

std::uint16_t NetworkNode::send_command(NodeId uav, const Command& command) {
  const std::uint16_t sequence = parts_->commands_sent[uav]++;
  parts_->write({RecordKind::kCommand, uav, sequence}, command);
  return sequence;
}

std::optional<Acknowledgement> NetworkNode::acknowledgement(NodeId uav, std::uint16_t sequence) const {
  return parts_->read<Acknowledgement>({RecordKind::kAcknowledgement, uav, sequence});
}

bool NetworkNode::in_touch_with_base(Time now) const {
  return parts_->gossip.links().route_to_base(now, false).has_value();
}

std::optional<double> NetworkNode::lasting_route_quality(Time now) const {
  const auto route = parts_->gossip.links().route_to_base(now, true);
  if (!route) return std::nullopt;
  return static_cast<double>(route->quality) / RouteAdvert::kWindow;
}

bool NetworkNode::base_has_all_my_artifacts() const {
  return parts_->own_artifacts.empty() ||
         parts_->gossip.version_of({RecordKind::kReceipt, parts_->id}) >= parts_->artifact_version_sums.at(parts_->id);
}

}  // namespace myotis
