#include "myotis/comms/network_node.h"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "myotis/comms/node_parts.h"

namespace myotis {
namespace {

/// A route in an older status is not believed.
constexpr Duration kStatusRouteLifetime = std::chrono::seconds(5);

/// Whether the base could decide differently for knowing it. A hypothesis changes with every image that shows it.
bool is_worth_resending(const Hypothesis& now, const Hypothesis& sent) {
  return now.kind() != sent.kind() || (now.position - sent.position).norm() > 0.5 ||
         now.detections >= 2 * sent.detections || std::abs(now.confidence - sent.confidence) > 0.15 ||
         (now.position_in_anchor && !sent.position_in_anchor);
}

}  // namespace

NetworkNode::NetworkNode(NodeId id) : parts_(std::make_unique<Parts>(Parts{.id = id})) { set_stays_put(id == kBaseId); }
NetworkNode::NetworkNode(NetworkNode&&) noexcept = default;
NetworkNode& NetworkNode::operator=(NetworkNode&&) noexcept = default;
NetworkNode::~NetworkNode() = default;

void NetworkNode::on_packet(Time now, std::span<const std::uint8_t> packet) {
  const Gossip::Arrivals arrivals = parts_->gossip.on_packet(now, packet);
  if (arrivals.sender) parts_->note_alive(*arrivals.sender, now);
  if (arrivals.beacon) parts_->on_beacon(*arrivals.beacon);
  for (const RadioRecord& record : arrivals.records) parts_->on_record(record);
  for (const EncodedMap& map : arrivals.maps) parts_->on_map(map);
}

std::optional<Packet> NetworkNode::next_packet(Time now) { return parts_->gossip.next_packet(now); }

void NetworkNode::publish(const Hypothesis& hypothesis) {
  const auto [found, is_new] =
      parts_->own_artifacts.try_emplace(hypothesis.id, Parts::OwnArtifact{parts_->next_artifact_index});
  Parts::OwnArtifact& own = found->second;
  parts_->send_picture(own, hypothesis.picture);
  if (!is_new && !is_worth_resending(hypothesis, own.sent)) return;
  own.sent = hypothesis;
  parts_->write({RecordKind::kArtifact, parts_->id, own.index}, hypothesis);
}

bool NetworkNode::base_has(HypothesisId id) const {
  const auto found = parts_->own_artifacts.find(id);
  return found != parts_->own_artifacts.end() && found->second.at_base;
}

void NetworkNode::publish(const LtvMap& map) {
  parts_->gossip.put(EncodedMap{parts_->id, ++parts_->map_version, to_wire(map)});
}

void NetworkNode::publish(const UavStatus& status) {
  UavStatus sent = status;
  const auto route = parts_->gossip.links().route_to_base(status.time, false);
  sent.route = route ? std::optional(route->via) : std::nullopt;
  parts_->write({RecordKind::kStatus, parts_->id}, sent, ++parts_->status_version);
}

void NetworkNode::set_beacon(Beacon beacon) { parts_->gossip.set_beacon(std::move(beacon)); }
void NetworkNode::set_stays_put(bool stays_put) { parts_->gossip.set_stays_put(stays_put); }

const std::map<NodeId, Teammate>& NetworkNode::teammates() const { return parts_->teammates; }
const std::vector<SharedHypothesis>& NetworkNode::team_hypotheses() const { return parts_->hypotheses; }
std::uint32_t NetworkNode::team_hypotheses_version() const { return parts_->hypotheses_version; }
const std::map<NodeId, Beacon>& NetworkNode::beacons() const { return parts_->beacons; }

void NetworkNode::publish(Topic topic, std::uint32_t index, std::vector<std::uint8_t> bytes) {
  if (bytes.size() > kMaxDocumentBytes) throw std::length_error("a document is too long for the radio");
  parts_->gossip.publish(topic, index, std::move(bytes), parts_->documents_floor);
}

std::vector<Document> NetworkNode::take_documents() {
  std::vector<Document> others;
  for (const SharedDocument& document : parts_->gossip.documents().read_on(parts_->documents_taken)) {
    if (document->owner != parts_->id) others.push_back(*document);
  }
  return others;
}

std::vector<SharedDocument> NetworkNode::documents(Topic topic) const {
  DocumentExchange::Cursor from_the_start;
  return parts_->gossip.documents().read_on(from_the_start, topic);
}

std::vector<Command> NetworkNode::take_commands() {
  std::vector<Command> commands;
  while (const RadioRecord* record = parts_->gossip.find({RecordKind::kCommand, parts_->id, parts_->commands_taken})) {
    const std::uint16_t sequence = parts_->commands_taken++;
    // An answer shows that it was taken before a restart.
    if (acknowledgement(parts_->id, sequence)) continue;
    if (std::optional<Command> command = from_wire<Command>(record->payload)) {
      command->sequence = sequence;
      commands.push_back(*command);
    } else {
      acknowledge({.sequence = sequence}, {false, "it does not know this command; update it"});
    }
  }
  return commands;
}

void NetworkNode::acknowledge(const Command& command, const Acknowledgement& answer) {
  parts_->write({RecordKind::kAcknowledgement, parts_->id, command.sequence}, answer);
}

std::uint16_t NetworkNode::send_command(NodeId uav, const Command& command) {
  std::uint16_t sequence = 0;
  while (parts_->gossip.find({RecordKind::kCommand, uav, sequence}) != nullptr) {
    if (++sequence == 0) throw std::length_error("a UAV takes at most 65,536 commands in a mission");
  }
  parts_->write({RecordKind::kCommand, uav, sequence}, command);
  return sequence;
}

std::optional<Acknowledgement> NetworkNode::acknowledgement(NodeId uav, std::uint16_t sequence) const {
  return parts_->read<Acknowledgement>({RecordKind::kAcknowledgement, uav, sequence});
}

std::optional<double> NetworkNode::lasting_route_quality(Time now) const {
  const auto route = parts_->gossip.links().route_to_base(now, true);
  if (!route) return std::nullopt;
  return static_cast<double>(route->quality) / RouteAdvert::kWindow;
}

std::vector<KnownLink> NetworkNode::links(Time now) const {
  std::vector<KnownLink> all = parts_->gossip.links().known_links(now);
  for (const auto& [uav, teammate] : parts_->teammates) {
    if (!teammate.status || !teammate.status->route || now > teammate.status->time + kStatusRouteLifetime) continue;
    NodeId inner = kBaseId;
    for (const NodeId node : *teammate.status->route) all.push_back({std::exchange(inner, node), node});
    all.push_back({inner, uav});
  }
  for (KnownLink& link : all) {
    if (link.from > link.to) std::swap(link.from, link.to);
  }
  const auto ends = [](const KnownLink& link) { return std::pair(link.from, link.to); };
  std::ranges::stable_sort(all, {}, ends);
  all.erase(std::ranges::unique(all, {}, ends).begin(), all.end());
  return all;
}

const std::map<NodeId, Time>& NetworkNode::last_heard() const { return parts_->last_heard; }

}  // namespace myotis
