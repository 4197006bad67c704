#pragma once

#include <bitset>
#include <map>
#include <optional>

#include "myotis/comms/radio_frame.h"

namespace myotis {

using NodeSet = std::bitset<256>;

/// What heartbeats tell a node about its neighbours, and about the routes through them to the base.
class LinkTable {
 public:
  explicit LinkTable(NodeId id) : id_(id) {}

  /// One in each half second of mission time. The digests are left to the caller.
  std::optional<Heartbeat> next_heartbeat(Time now, bool stays_put);
  void on_heartbeat(Time now, NodeId sender, const Heartbeat& heartbeat);

  /// Those heard just now, however poorly: the ones worth sending to.
  NodeSet audience(Time now) const;
  /// The best route of good links, if any; for a `lasting` one, through nodes that stay put.
  std::optional<RouteAdvert> route_to_base(Time now, bool lasting) const;
  /// Its own links, and then those that its neighbours hear. One may be listed twice.
  std::vector<KnownLink> known_links(Time now) const;
  /// Whether `other` is so much better a link than `current` that it pays to start a transfer afresh.
  bool is_far_better(Time now, NodeId other, NodeId current) const;

 private:
  struct Link {
    /// Bit i says that the heartbeat of slot `newest_slot` - i arrived.
    std::bitset<32> arrived;
    std::int64_t newest_slot = 0;
    Heartbeat newest;
    bool hears_me = false;
    bool was_good = false;

    /// Of the last RouteAdvert::kWindow heartbeats.
    int delivered(std::int64_t slot) const;
    bool is_good(std::int64_t slot) const;
  };

  NodeId id_;
  std::map<NodeId, Link> links_;
  std::int64_t last_sent_slot_ = -1;
};

}  // namespace myotis
