#include <utility>

#include "myotis/comms/node_parts.h"

// How a node survives a restart.
namespace myotis {
namespace {

constexpr std::uint8_t kMemoryFormat = 1;
constexpr std::size_t kMaxRememberedRecords = 200'000;
/// Statuses, maps and documents are published less often than this, so a count of these since the mission began passes
/// every version from before a restart, and nothing need be saved when they change.
constexpr Duration kVersionTick = std::chrono::milliseconds(10);

struct UavMemory {
  NodeId id = 0;
  std::vector<RadioRecord> records;
};

void transfer(Wire& wire, UavMemory& memory) {
  std::uint8_t format = kMemoryFormat;
  wire.byte(format);
  wire.require(format == kMemoryFormat);
  wire.byte(memory.id);
  wire.list(memory.records, kMaxRememberedRecords, [&](RadioRecord& record) { myotis::transfer(wire, record); });
}

}  // namespace

std::optional<std::vector<std::uint8_t>> NetworkNode::take_memory() {
  if (!std::exchange(parts_->memory_changed, false)) return std::nullopt;
  UavMemory memory{.id = parts_->id};
  for (const RecordKey& key : parts_->remembered) memory.records.push_back(*parts_->gossip.find(key));
  return to_wire(std::move(memory));
}

bool NetworkNode::restore_memory(Time now, std::span<const std::uint8_t> memory) {
  parts_->status_version = static_cast<std::uint32_t>(std::max(now, Time{}).time_since_epoch() / kVersionTick);
  parts_->map_version = parts_->status_version;
  parts_->documents_floor = parts_->status_version;
  if (memory.empty()) return true;
  const auto saved = from_wire<UavMemory>(memory);
  if (!saved || saved->id != parts_->id) return false;
  restore({.records = saved->records});
  return true;
}

Holdings NetworkNode::take_changes() {
  Holdings changes;
  for (const RecordKey& key : std::exchange(parts_->changed_records, {})) {
    changes.records.push_back(*parts_->gossip.find(key));
  }
  for (auto& [uav, map] : std::exchange(parts_->changed_maps, {})) changes.maps.push_back(std::move(map));
  changes.documents = parts_->gossip.documents().read_on(parts_->documents_saved);
  return changes;
}

void NetworkNode::restore(const Holdings& holdings) {
  for (const RadioRecord& record : holdings.records) parts_->put(record);
  for (const EncodedMap& map : holdings.maps) {
    parts_->gossip.put(map);
    parts_->on_map(map);
  }
  for (const SharedDocument& document : holdings.documents) parts_->gossip.put(*document);
  take_changes();
  parts_->memory_changed = false;
}

}  // namespace myotis
