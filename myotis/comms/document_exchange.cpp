#include "myotis/comms/document_exchange.h"

#include <array>
#include <utility>

#include "myotis/comms/fingerprint.h"

namespace myotis {
namespace {

/// A topic that this version does not know comes last.
constexpr std::array kTopicsByPriority{Topic::kPhotoRequest, Topic::kPoseGraph,      Topic::kPhoto,
                                       Topic::kCoarseWalls,  Topic::kSubmapGeometry, Topic::kFineWalls};
constexpr std::size_t kTopicsAheadOfMaps = 2;
/// Named in each news whatever the neighbours are thought to hold, since that may be out of date.
constexpr std::size_t kStreamsInTurn = 2;

}  // namespace

DocumentExchange::StreamKey::StreamKey(Topic its_topic, NodeId its_owner)
    : rank(std::ranges::find(kTopicsByPriority, its_topic) - kTopicsByPriority.begin()),
      topic(its_topic),
      owner(its_owner) {}

void DocumentExchange::Replica::consider_source(Time now, NodeId sender, std::uint32_t version,
                                                const LinkTable& links) {
  const bool is_better = version > stream.newest_version() &&
                         (!is_behind() || !links.audience(now)[source] || links.is_far_better(now, sender, source));
  if (sender != source && !is_better) return;
  source = sender;
  source_version = version;
}

void DocumentExchange::publish(Time now, Topic topic, std::uint32_t index, WireBytes bytes,
                               std::uint32_t least_version) {
  Replica& replica = replicas_[{topic, id_}];
  if (const Document* held = replica.stream.find(index); held != nullptr && held->bytes == bytes) return;
  const std::uint32_t version = std::max({replica.stream.newest_version(), replica.source_version, least_version}) + 1;
  replica.stream.append({topic, id_, index, version, std::move(bytes)});
  replica.held_by.reset();
  replica.stream.push_newest(now);
}

void DocumentExchange::restore(const Document& document) {
  replicas_[{document.topic, document.owner}].stream.append(document);
}

std::vector<SharedDocument> DocumentExchange::read_on(Cursor& cursor, std::optional<Topic> topic) const {
  std::vector<SharedDocument> documents;
  for (const auto& [key, replica] : replicas_) {
    if (topic && key.topic != *topic) continue;
    replica.stream.collect_after(std::exchange(cursor[{key.topic, key.owner}], replica.stream.newest_version()),
                                 documents);
  }
  return documents;
}

std::uint32_t DocumentExchange::digest() const {
  std::uint32_t digest = 0;
  for (const auto& [key, replica] : replicas_) {
    digest ^= fingerprint_of(static_cast<std::uint8_t>(key.topic), key.owner, 0, replica.stream.newest_version());
  }
  return digest;
}

void DocumentExchange::on_digest(NodeId sender, std::uint32_t digest) {
  neighbour_digests_[sender] = digest;
  if (digest != this->digest()) return;
  for (auto& [key, replica] : replicas_) replica.held_by.set(sender);
}

void DocumentExchange::on_news(Time now, NodeId sender, const DocumentNews& news, const LinkTable& links) {
  Replica& replica = replicas_[{news.topic, news.owner}];
  replica.held_by[sender] = news.version >= replica.stream.newest_version();
  replica.consider_source(now, sender, news.version, links);
  if (news.source == id_) replica.stream.serve(now, news.version, news.parts);
}

void DocumentExchange::on_chunk(Time now, NodeId sender, const DocumentChunk& chunk, const LinkTable& links) {
  Replica& replica = replicas_[{chunk.topic, chunk.owner}];
  if (sender != replica.source || chunk.version > replica.source_version) {
    replica.consider_source(now, sender, chunk.version, links);
  }
  const std::uint32_t before = replica.stream.newest_version();
  replica.stream.on_chunk(chunk);
  if (replica.stream.newest_version() != before) replica.held_by.reset().set(sender);
}

std::vector<DocumentNews> DocumentExchange::take_news(Time now, const NodeSet& audience, Duration period,
                                                      std::size_t room_bytes) {
  const auto differs = [&, own = digest()](const auto& neighbour) {
    return audience[neighbour.first] && neighbour.second != own;
  };
  if (now < next_news_ || std::ranges::none_of(neighbour_digests_, differs)) return {};
  next_news_ = now + period;

  std::vector<DocumentNews> all;
  std::set<StreamKey> named;
  std::size_t bytes = 0;
  const auto is_wanted = [&](const Replica& replica) { return replica.is_behind() && audience[replica.source]; };
  const auto name = [&](const StreamKey& key, const Replica& replica) {
    if (named.contains(key)) return;
    DocumentNews news{key.topic, key.owner, replica.stream.newest_version()};
    if (is_wanted(replica)) {
      news.source = replica.source;
      news.parts = replica.stream.parts_held();
    }
    const std::size_t size = to_wire(news).size();
    if (bytes + size > DocumentNews::kMaxBytesPerFrame) return;
    bytes += size;
    named.insert(key);
    all.push_back(std::move(news));
  };
  for (std::size_t i = 0; i < std::min(kStreamsInTurn, replicas_.size()); ++i) {
    const auto& [key, replica] = *std::next(replicas_.begin(), news_turn_++ % replicas_.size());
    name(key, replica);
  }
  for (const auto& [key, replica] : replicas_) {
    const bool is_due = is_wanted(replica) || (audience & ~replica.held_by).any();
    if (is_due && bytes < room_bytes) name(key, replica);
  }
  return all;
}

std::optional<DocumentChunk> DocumentExchange::take_chunk(Time now, bool ahead_of_maps) {
  for (auto& [key, replica] : replicas_) {
    if ((key.rank < kTopicsAheadOfMaps) != ahead_of_maps) continue;
    if (auto chunk = replica.stream.take_chunk(now)) return chunk;
  }
  return std::nullopt;
}

}  // namespace myotis
