#pragma once

#include <map>
#include <optional>
#include <vector>

#include "myotis/comms/document_stream.h"
#include "myotis/comms/link_table.h"

namespace myotis {

/// Moves documents between neighbours. An owner sends a new one once, unasked. After that a node that is behind in a
/// stream asks one neighbour for what comes next. Work and news grow with the streams, and not with their documents.
class DocumentExchange {
 public:
  /// How far a reader has come: a version for each topic and owner.
  using Cursor = std::map<std::pair<Topic, NodeId>, std::uint32_t>;

  explicit DocumentExchange(NodeId id) : id_(id) {}

  /// With a version above `least_version`. Nothing happens if the index holds these bytes already.
  void publish(Time now, Topic topic, std::uint32_t index, WireBytes bytes, std::uint32_t least_version);
  /// One that it held before a restart. Give them in order of version.
  void restore(const Document& document);
  /// Those beyond `cursor`, which then passes them; of one topic, if that is given.
  std::vector<SharedDocument> read_on(Cursor& cursor, std::optional<Topic> topic = std::nullopt) const;

  /// Equal digests mean equal holdings. 0 without documents.
  std::uint32_t digest() const;
  void on_digest(NodeId sender, std::uint32_t digest);
  void on_news(Time now, NodeId sender, const DocumentNews& news, const LinkTable& links);
  void on_chunk(Time now, NodeId sender, const DocumentChunk& chunk, const LinkTable& links);

  /// Its requests and offers, within about `room_bytes`, if one of the audience holds something else and `period` has
  /// passed.
  std::vector<DocumentNews> take_news(Time now, const NodeSet& audience, Duration period, std::size_t room_bytes);
  /// One that is waited for, of the most urgent topic among those that go ahead of maps, or among the others.
  std::optional<DocumentChunk> take_chunk(Time now, bool ahead_of_maps);

 private:
  /// Ordered by priority.
  struct StreamKey {
    StreamKey(Topic its_topic, NodeId its_owner);
    auto operator<=>(const StreamKey&) const = default;

    std::size_t rank;
    Topic topic;
    NodeId owner;
  };

  struct Replica {
    DocumentStream stream;
    /// The neighbours that are known to hold as much.
    NodeSet held_by;
    /// The neighbour to ask, and how far that has come.
    NodeId source = 0;
    std::uint32_t source_version = 0;

    bool is_behind() const { return source_version > stream.newest_version(); }
    void consider_source(Time now, NodeId sender, std::uint32_t version, const LinkTable& links);
  };

  NodeId id_;
  std::map<StreamKey, Replica> replicas_;
  std::map<NodeId, std::uint32_t> neighbour_digests_;
  std::size_t news_turn_ = 0;
  Time next_news_ = Time::min();
};

}  // namespace myotis
