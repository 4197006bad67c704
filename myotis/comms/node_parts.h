#pragma once

#include <set>

#include "myotis/comms/gossip.h"
#include "myotis/comms/message_layouts.h"
#include "myotis/comms/network_node.h"

namespace myotis {

/// A node's records, and what it has read from them. For NetworkNode's sources alone.
struct NetworkNode::Parts {
  struct OwnArtifact {
    std::uint16_t index = 0;
    Hypothesis sent;
    Picture picture;
    std::uint32_t picture_version = 0;
    bool at_base = false;
  };

  struct KnownArtifact {
    /// In `hypotheses`.
    std::size_t place = 0;
    std::uint32_t version = 0;
  };

  NodeId id;
  Gossip gossip{id};

  /// Those published since this node started.
  std::map<HypothesisId, OwnArtifact> own_artifacts;
  std::uint16_t next_artifact_index = 0;
  std::uint16_t commands_taken = 0;
  std::uint32_t status_version = 0;
  std::uint32_t map_version = 0;
  /// Its documents' versions lie above this.
  std::uint32_t documents_floor = 0;
  DocumentExchange::Cursor documents_taken;

  std::map<NodeId, Teammate> teammates;
  std::map<NodeId, Beacon> beacons;
  std::map<NodeId, Time> last_heard;
  std::vector<SharedHypothesis> hypotheses;
  std::uint32_t hypotheses_version = 0;
  std::map<RecordKey, KnownArtifact> known_artifacts;
  /// At the base: the sum of the versions of each UAV's artifacts.
  std::map<NodeId, std::uint32_t> receipt_versions;

  /// What take_memory() gives.
  std::set<RecordKey> remembered;
  bool memory_changed = false;
  /// What take_changes() gives.
  std::vector<RecordKey> changed_records;
  std::map<NodeId, EncodedMap> changed_maps;
  DocumentExchange::Cursor documents_saved;

  template <typename Message>
  void write(const RecordKey& key, const Message& message, std::uint32_t least_version = 1) {
    put({key, std::max(gossip.version_of(key) + 1, least_version), to_wire(message)});
  }

  template <typename Message>
  std::optional<Message> read(const RecordKey& key) const {
    const RadioRecord* record = gossip.find(key);
    return record != nullptr ? from_wire<Message>(record->payload) : std::nullopt;
  }

  /// Stores and reads a record that did not come by radio, unless one as new is held.
  void put(const RadioRecord& record);
  void send_picture(OwnArtifact& own, const Picture& picture);

  /// For each that `gossip` has newly stored.
  void on_record(const RadioRecord& record);
  void on_map(const EncodedMap& encoded);
  void on_beacon(const Beacon& beacon);
  void note_alive(NodeId node, Time time);

  void on_own_record(const RadioRecord& record);
  void on_own_receipt(const RadioRecord& receipt);
  void on_artifact(const RadioRecord& record);
  /// A survivor, and each part of its picture, goes ahead of the other records of its priority.
  void rank_artifact(const RecordKey& artifact);
  void on_status(const RadioRecord& record);
  /// An older picture stays until all of a newer one is here.
  void attach_picture(const RecordKey& artifact);
};

}  // namespace myotis
