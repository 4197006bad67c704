#pragma once

#include <map>
#include <optional>
#include <vector>

#include "myotis/comms/link_table.h"
#include "myotis/comms/radio_frame.h"
#include "myotis/core/random.h"

namespace myotis {

/// Holds the newest version of every record, and repeats each until all neighbours are known to hold it too. They say
/// so with a digest when they hold just the same, and otherwise with an inventory.
class RecordStore {
 public:
  explicit RecordStore(const Random& random) : random_(random) {}

  const RadioRecord* find(const RecordKey& key) const;
  /// 0 if it has none.
  std::uint32_t version_of(const RecordKey& key) const;
  std::uint32_t digest() const { return digest_; }

  /// Keeps the record if it is newer than what is held, and says whether it was.
  bool put(const RadioRecord& record);
  /// Such a record is sent ahead of the others, and repeated twice as often.
  void set_goes_first(const RecordKey& key, bool goes_first);
  /// As put(), for a record from a neighbour. `repeat` is the time between two sendings of one record.
  bool on_record(Time now, NodeId sender, const RadioRecord& record, Duration repeat);
  void on_digest(NodeId sender, std::uint32_t digest);
  void on_inventory(NodeId sender, const RecordInventory& inventory);

  /// Whether all of the audience last said that they hold just the same.
  bool agrees_with(const NodeSet& audience) const;

  /// Those that one of the audience may lack, the longest waiting first, within `room_bytes`.
  std::vector<RadioRecord> take_due(Time now, const NodeSet& audience, Duration repeat, std::size_t room_bytes);
  /// The next page of it, if one of the audience holds something else and `period` has passed.
  std::optional<RecordInventory> take_inventory(Time now, const NodeSet& audience, Duration period);

 private:
  struct Entry {
    RadioRecord record;
    NodeSet held_by;
    bool goes_first = false;
    Time next_send = Time::min();
  };

  std::map<RecordKey, Entry> entries_;
  std::uint32_t digest_ = 0;
  std::map<NodeId, std::uint32_t> neighbour_digests_;
  std::optional<RecordKey> next_page_;
  Time next_inventory_ = Time::min();
  Random random_;
};

}  // namespace myotis
