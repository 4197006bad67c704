#pragma once

#include <optional>
#include <vector>

#include "myotis/comms/airtime.h"
#include "myotis/comms/document_exchange.h"
#include "myotis/comms/link_table.h"
#include "myotis/comms/map_exchange.h"
#include "myotis/comms/record_store.h"

namespace myotis {

/// The store-and-forward protocol of one node. It moves records, maps and documents as bytes, without reading them.
class Gossip {
 public:
  /// What a packet brought that was new.
  struct Arrivals {
    /// Nothing if the packet was ignored.
    std::optional<NodeId> sender;
    std::optional<Beacon> beacon;
    std::vector<RadioRecord> records;
    std::vector<EncodedMap> maps;
  };

  explicit Gossip(NodeId id);

  Arrivals on_packet(Time now, std::span<const std::uint8_t> packet);
  std::optional<Packet> next_packet(Time now);

  void put(const RadioRecord& record) { (this->*store_of(record.key)).put(record); }
  void put(EncodedMap map) { maps_.put(std::move(map)); }
  void put(const Document& document) { documents_.restore(document); }
  void publish(Topic topic, std::uint32_t index, WireBytes bytes, std::uint32_t least_version) {
    documents_.publish(airtime_.last_asked(), topic, index, std::move(bytes), least_version);
  }
  void set_goes_first(const RecordKey& key, bool goes_first) { (this->*store_of(key)).set_goes_first(key, goes_first); }
  void set_beacon(Beacon beacon) { beacon_ = std::move(beacon); }
  void set_stays_put(bool stays_put) { stays_put_ = stays_put; }

  const RadioRecord* find(const RecordKey& key) const { return (this->*store_of(key)).find(key); }
  std::uint32_t version_of(const RecordKey& key) const { return (this->*store_of(key)).version_of(key); }
  const RecordStore& pictures() const { return pictures_; }
  const DocumentExchange& documents() const { return documents_; }
  const LinkTable& links() const { return links_; }

 private:
  struct Pace;

  static RecordStore Gossip::*store_of(const RecordKey& key);
  Duration repeat_of(const RecordKey& key) const;
  const Pace& pace() const;
  void add_urgent(Time now, const NodeSet& audience, RadioFrame& frame);
  void add_bulk_summaries(Time now, const NodeSet& audience, RadioFrame& frame);
  void add_statuses(Time now, const NodeSet& audience, RadioFrame& frame);
  void add_maps(Time now, RadioFrame& frame);
  void add_documents(Time now, bool ahead_of_maps, RadioFrame& frame);
  void add_pictures(Time now, const NodeSet& audience, RadioFrame& frame);

  NodeId id_;
  bool stays_put_ = false;
  std::optional<Beacon> beacon_;
  LinkTable links_;
  Airtime airtime_;
  /// Commands, acknowledgements, artifacts, receipts, and records of unknown kinds.
  RecordStore urgent_;
  RecordStore statuses_;
  RecordStore pictures_;
  MapExchange maps_;
  DocumentExchange documents_;
};

}  // namespace myotis
