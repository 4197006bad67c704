#include "myotis/comms/node_parts.h"

#include <utility>

#include "myotis/comms/picture_parts.h"

namespace myotis {

void NetworkNode::Parts::put(const RadioRecord& record) {
  if (record.version <= gossip.version_of(record.key)) return;
  gossip.put(record);
  on_record(record);
}

void NetworkNode::Parts::send_picture(OwnArtifact& own, const Picture& picture) {
  if (!picture || std::exchange(own.picture, picture) == picture) return;
  const RecordKey artifact{RecordKind::kArtifact, id, own.index};
  for (const RadioRecord& part : split_picture(*picture, artifact, ++own.picture_version)) put(part);
}

void NetworkNode::Parts::on_record(const RadioRecord& record) {
  const RecordKey& key = record.key;
  if (key.kind == RecordKind::kReceipt && key.uav == id) on_own_receipt(record);
  if (key.kind == RecordKind::kReceipt || !is_known(key.kind)) return;
  if (key.kind == RecordKind::kArtifact) rank_artifact(key);
  if (key.kind == RecordKind::kPicture) rank_artifact(artifact_of_picture_part(key));
  if (id == kBaseId && std::ranges::count(changed_records, key) == 0) changed_records.push_back(key);
  if (key.uav == id) return on_own_record(record);
  if (key.kind == RecordKind::kArtifact) on_artifact(record);
  if (key.kind == RecordKind::kStatus) on_status(record);
  if (key.kind == RecordKind::kPicture) attach_picture(artifact_of_picture_part(key));
}

void NetworkNode::Parts::on_own_record(const RadioRecord& record) {
  const RecordKey& key = record.key;
  if (key.kind == RecordKind::kCommand || key.kind == RecordKind::kStatus) return;
  remembered.insert(key);
  memory_changed = true;
  if (key.kind != RecordKind::kArtifact) return;
  next_artifact_index = std::max(next_artifact_index, static_cast<std::uint16_t>(key.index + 1));
}

void NetworkNode::Parts::on_own_receipt(const RadioRecord& receipt) {
  const auto version_of = [&](std::uint16_t index) { return gossip.version_of({RecordKind::kArtifact, id, index}); };
  std::uint32_t sum = 0;
  for (std::uint16_t index = 0; index < next_artifact_index; ++index) sum += version_of(index);
  // The base has one for certain if all the others could not add up to the receipt.
  for (auto& [hypothesis, own] : own_artifacts) {
    own.at_base = own.at_base || receipt.version > sum - version_of(own.index);
  }
}

void NetworkNode::Parts::on_artifact(const RadioRecord& record) {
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

  if (id != kBaseId) return;
  receipt_versions[uav] += record.version - std::exchange(known.version, record.version);
  gossip.put(RadioRecord{.key = {RecordKind::kReceipt, uav}, .version = receipt_versions[uav]});
}

void NetworkNode::Parts::rank_artifact(const RecordKey& artifact) {
  const auto hypothesis = read<Hypothesis>(artifact);
  const bool is_survivor = hypothesis && hypothesis->kind() == ArtifactClass::kSurvivor;
  gossip.set_goes_first(artifact, is_survivor);
  for (std::size_t part = 0; part < kMaxPictureParts; ++part) {
    gossip.set_goes_first(key_of_picture_part(artifact, part), is_survivor);
  }
}

void NetworkNode::Parts::attach_picture(const RecordKey& artifact) {
  const auto known = known_artifacts.find(artifact);
  if (known == known_artifacts.end()) return;
  if (Picture picture = join_picture(gossip.pictures(), artifact)) {
    hypotheses[known->second.place].hypothesis.picture = std::move(picture);
  }
}

void NetworkNode::Parts::on_status(const RadioRecord& record) {
  const auto status = from_wire<UavStatus>(record.payload);
  if (!status) return;
  teammates[record.key.uav].status = status;
  note_alive(record.key.uav, status->time);
  if (!status->route) return;
  for (const NodeId node : *status->route) note_alive(node, status->time);
}

void NetworkNode::Parts::on_map(const EncodedMap& encoded) {
  auto map = from_wire<LtvMap>(encoded.bytes);
  if (!map) return;
  Teammate& teammate = teammates[encoded.uav];
  teammate.map = std::make_shared<const LtvMap>(std::move(*map));
  teammate.map_version = encoded.version;
  if (id == kBaseId) changed_maps[encoded.uav] = encoded;
}

void NetworkNode::Parts::on_beacon(const Beacon& beacon) {
  Beacon& newest = beacons[beacon.id];
  if (beacon.time >= newest.time) newest = beacon;
}

void NetworkNode::Parts::note_alive(NodeId node, Time time) { last_heard[node] = std::max(last_heard[node], time); }

}  // namespace myotis
