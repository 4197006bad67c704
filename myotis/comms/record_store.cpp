#include "myotis/comms/record_store.h"

#include "myotis/comms/fingerprint.h"

namespace myotis {
namespace {

std::uint32_t record_fingerprint(const RadioRecord& record) {
  const auto& [kind, uav, index] = record.key;
  return fingerprint_of(static_cast<std::uint8_t>(kind), uav, index, record.version);
}

/// 0 if it is not listed.
std::uint32_t listed_version(const RecordInventory& inventory, const RecordKey& key) {
  for (const auto& [first, versions] : inventory.runs) {
    if (first.kind != key.kind || first.uav != key.uav || first.index > key.index) continue;
    if (const std::size_t offset = key.index - first.index; offset < versions.size()) return versions[offset];
  }
  return 0;
}

bool continues(const RecordInventory::Run& run, const RecordKey& key) {
  return run.first.kind == key.kind && run.first.uav == key.uav && run.first.index + run.versions.size() == key.index;
}

}  // namespace

const RadioRecord* RecordStore::find(const RecordKey& key) const {
  const auto found = entries_.find(key);
  return found == entries_.end() ? nullptr : &found->second.record;
}

std::uint32_t RecordStore::version_of(const RecordKey& key) const {
  const RadioRecord* record = find(key);
  return record != nullptr ? record->version : 0;
}

bool RecordStore::put(const RadioRecord& record) {
  if (record.version <= version_of(record.key)) return false;
  // next_send stays, so a record that changes all the time is sent no more often than one that is repeated.
  Entry& entry = entries_[record.key];
  digest_ ^= record_fingerprint(entry.record) ^ record_fingerprint(record);
  entry.record = record;
  entry.held_by.reset();
  return true;
}

void RecordStore::set_goes_first(const RecordKey& key, bool goes_first) {
  if (const auto found = entries_.find(key); found != entries_.end()) found->second.goes_first = goes_first;
}

bool RecordStore::on_record(Time now, NodeId sender, const RadioRecord& record, Duration repeat) {
  const bool is_new = put(record);
  const auto found = entries_.find(record.key);
  if (found == entries_.end() || found->second.record.version != record.version) return false;
  // Others in range heard it too. Of those who could pass it on, the first to do so makes the rest wait.
  Entry& entry = found->second;
  const double wait_share = is_new ? random_.uniform(0, 0.5) : random_.uniform(0.5, 1.1);
  entry.next_send = std::max(entry.next_send, now + duration_of(wait_share * seconds(repeat)));
  entry.held_by.set(sender);
  return is_new;
}

void RecordStore::on_digest(NodeId sender, std::uint32_t digest) {
  neighbour_digests_[sender] = digest;
  if (digest != digest_) return;
  for (auto& [key, entry] : entries_) entry.held_by.set(sender);
}

void RecordStore::on_inventory(NodeId sender, const RecordInventory& inventory) {
  for (auto at = entries_.lower_bound(inventory.from.value_or(RecordKey{})); at != entries_.end(); ++at) {
    auto& [key, entry] = *at;
    if (inventory.until && key >= *inventory.until) break;
    entry.held_by[sender] = listed_version(inventory, key) >= entry.record.version;
  }
}

bool RecordStore::agrees_with(const NodeSet& audience) const {
  const auto differs = [&](const auto& neighbour) { return audience[neighbour.first] && neighbour.second != digest_; };
  return std::ranges::none_of(neighbour_digests_, differs);
}

std::vector<RadioRecord> RecordStore::take_due(Time now, const NodeSet& audience, Duration repeat,
                                               std::size_t room_bytes) {
  std::vector<Entry*> due;
  for (auto& [key, entry] : entries_) {
    if (entry.next_send <= now && (audience & entry.held_by) != audience) due.push_back(&entry);
  }
  std::ranges::stable_sort(due, {}, [](const Entry* entry) { return std::pair(!entry->goes_first, entry->next_send); });

  std::vector<RadioRecord> records;
  for (Entry* entry : due) {
    const std::size_t bytes = RadioRecord::kMaxHeaderBytes + entry->record.payload.size();
    if (bytes > room_bytes) break;
    room_bytes -= bytes;
    entry->next_send = now + (entry->goes_first ? repeat / 2 : repeat);
    records.push_back(entry->record);
  }
  return records;
}

std::optional<RecordInventory> RecordStore::take_inventory(Time now, const NodeSet& audience, Duration period) {
  if (now < next_inventory_ || agrees_with(audience)) return std::nullopt;
  next_inventory_ = now + period;

  RecordInventory page{.from = next_page_};
  auto at = entries_.lower_bound(next_page_.value_or(RecordKey{}));
  for (std::size_t count = 0; at != entries_.end() && count < RecordInventory::kMaxRecords; ++at, ++count) {
    if (page.runs.empty() || !continues(page.runs.back(), at->first)) page.runs.push_back({.first = at->first});
    page.runs.back().versions.push_back(at->second.record.version);
  }
  if (at != entries_.end()) page.until = at->first;
  next_page_ = page.until;
  return page;
}

}  // namespace myotis
