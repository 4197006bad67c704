#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "myotis/comms/holdings.h"
#include "myotis/comms/link_table.h"

namespace myotis {

/// Moves encoded maps between neighbours in chunks. A receiver picks a version and asks one neighbour for the chunks
/// that it lacks; that neighbour keeps the version until then, however many newer ones appear.
class MapExchange {
 public:
  explicit MapExchange(NodeId id) : id_(id) {}

  /// A whole map: a new version of this node's own, or one that it held before a restart.
  void put(EncodedMap map);

  void on_news(Time now, NodeId sender, const MapNews& news, const LinkTable& links);
  /// The whole map, if this chunk completed it. Valid until the next change.
  const WireBytes* on_chunk(const MapChunk& chunk);

  /// Of as many UAVs as fit a frame, in turn; nothing until `period` has passed.
  std::vector<MapNews> take_news(Time now, Duration period);
  /// A chunk that was asked for, from each UAV's map in turn.
  std::optional<MapChunk> take_chunk(Time now);

 private:
  struct Copy {
    WireBytes bytes;
    std::set<std::uint16_t> asked_for;
    Time last_asked;
  };

  struct Download {
    NodeId source = 0;
    MapNews::Offer offer;
    std::map<std::uint16_t, WireBytes> chunks;

    MapNews::Request request() const;
  };

  /// All that concerns one UAV's map.
  struct Replica {
    /// By version.
    std::map<std::uint32_t, Copy> copies;
    /// The version that each neighbour is fetching from here.
    std::map<NodeId, std::uint32_t> fetched_by;
    std::optional<Download> download;

    std::uint32_t newest_version() const { return copies.empty() ? 0 : copies.rbegin()->first; }
    void drop_unneeded_copies();
    void serve(Time now, NodeId sender, const MapNews::Request& request);
    void consider_offers(Time now, NodeId sender, const std::vector<MapNews::Offer>& offers, const LinkTable& links);
  };

  /// The replica after `turn`, wrapping round, which it then names. There must be one.
  Replica& next_replica(NodeId& turn);

  NodeId id_;
  std::map<NodeId, Replica> replicas_;
  NodeId news_turn_ = 0;
  NodeId chunk_turn_ = 0;
  Time next_news_ = Time::min();
};

}  // namespace myotis
