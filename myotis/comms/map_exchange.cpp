#include "myotis/comms/map_exchange.h"

namespace myotis {
namespace {

/// A neighbour that has not asked again for this long has left.
constexpr Duration kRequestLifetime = std::chrono::seconds(6);

std::size_t chunk_count(const WireBytes& bytes) { return (bytes.size() + MapChunk::kBytes - 1) / MapChunk::kBytes; }

}  // namespace

MapNews::Request MapExchange::Download::request() const {
  MapNews::Request wanted{.source = source, .version = offer.version};
  while (chunks.contains(wanted.first)) ++wanted.first;
  const std::size_t span = std::min<std::size_t>(offer.chunks - wanted.first, 8 * MapNews::kMaxRequestBytes);
  for (std::size_t i = 0; i < span; ++i) {
    if (chunks.contains(static_cast<std::uint16_t>(wanted.first + i))) continue;
    wanted.missing.resize(i / 8 + 1);
    wanted.missing[i / 8] |= 1U << (i % 8);
  }
  return wanted;
}

void MapExchange::Replica::drop_unneeded_copies() {
  std::erase_if(copies, [this, newest = newest_version()](const auto& copy) {
    return copy.first != newest &&
           std::ranges::none_of(fetched_by, [&](const auto& neighbour) { return neighbour.second == copy.first; });
  });
}

void MapExchange::Replica::serve(Time now, NodeId sender, const MapNews::Request& request) {
  const auto found = copies.find(request.version);
  if (found == copies.end()) return;
  fetched_by[sender] = request.version;
  Copy& copy = found->second;
  copy.last_asked = now;
  for (std::size_t i = 0; i < 8 * request.missing.size() && request.first + i < chunk_count(copy.bytes); ++i) {
    if ((request.missing[i / 8] >> (i % 8) & 1) != 0)
      copy.asked_for.insert(static_cast<std::uint16_t>(request.first + i));
  }
}

void MapExchange::Replica::consider_offers(Time now, NodeId sender, const std::vector<MapNews::Offer>& offers,
                                           const LinkTable& links) {
  if (offers.empty() || offers.front().version <= newest_version() || offers.front().chunks == 0) return;
  if (download) {
    const bool has_my_version = std::ranges::count(offers, download->offer.version, &MapNews::Offer::version) > 0;
    if (sender == download->source) {
      // Offers that are all older are in a late packet.
      if (has_my_version || offers.front().version < download->offer.version) return;
    } else {
      if (!links.is_far_better(now, sender, download->source)) return;
      download->source = sender;
      if (has_my_version) return;
    }
  }
  download = Download{.source = sender, .offer = offers.front()};
}

void MapExchange::put(EncodedMap map) {
  Replica& replica = replicas_[map.uav];
  replica.copies.emplace(map.version, Copy{.bytes = std::move(map.bytes)});
  replica.drop_unneeded_copies();
}

void MapExchange::on_news(Time now, NodeId sender, const MapNews& news, const LinkTable& links) {
  Replica& replica = replicas_[news.uav];
  replica.fetched_by.erase(sender);
  if (news.request && news.request->source == id_) replica.serve(now, sender, *news.request);
  replica.drop_unneeded_copies();
  if (news.uav != id_) replica.consider_offers(now, sender, news.offers, links);
}

const WireBytes* MapExchange::on_chunk(const MapChunk& chunk) {
  const auto found = replicas_.find(chunk.uav);
  if (found == replicas_.end()) return nullptr;
  Replica& replica = found->second;
  auto& download = replica.download;
  if (!download || download->offer.version != chunk.version || chunk.index >= download->offer.chunks) return nullptr;
  download->chunks.try_emplace(chunk.index, chunk.bytes);
  if (download->chunks.size() < download->offer.chunks) return nullptr;

  WireBytes& whole = replica.copies[chunk.version].bytes;
  for (const auto& [index, bytes] : download->chunks) whole.insert(whole.end(), bytes.begin(), bytes.end());
  download.reset();
  replica.drop_unneeded_copies();
  return &whole;
}

MapExchange::Replica& MapExchange::next_replica(NodeId& turn) {
  auto next = replicas_.upper_bound(turn);
  if (next == replicas_.end()) next = replicas_.begin();
  turn = next->first;
  return next->second;
}

std::vector<MapNews> MapExchange::take_news(Time now, Duration period) {
  if (now < next_news_) return {};
  next_news_ = now + period;
  std::vector<MapNews> all(std::min(replicas_.size(), MapNews::kMaxPerFrame));
  for (MapNews& news : all) {
    const Replica& replica = next_replica(news_turn_);
    news.uav = news_turn_;
    for (const auto& [version, copy] : replica.copies) {
      news.offers.insert(news.offers.begin(), {version, static_cast<std::uint16_t>(chunk_count(copy.bytes))});
    }
    if (replica.download) news.request = replica.download->request();
  }
  return all;
}

std::optional<MapChunk> MapExchange::take_chunk(Time now) {
  for (std::size_t tried = 0; tried < replicas_.size(); ++tried) {
    Replica& replica = next_replica(chunk_turn_);
    // The oldest first: it has been waited for longest, and newer ones keep coming.
    for (auto& [version, copy] : replica.copies) {
      if (now - copy.last_asked > kRequestLifetime) copy.asked_for.clear();
      if (copy.asked_for.empty()) continue;
      const std::uint16_t index = copy.asked_for.extract(copy.asked_for.begin()).value();
      const auto rest = std::span(copy.bytes).subspan(index * MapChunk::kBytes);
      const auto bytes = rest.first(std::min(rest.size(), MapChunk::kBytes));
      return MapChunk{chunk_turn_, version, index, {bytes.begin(), bytes.end()}};
    }
  }
  return std::nullopt;
}

}  // namespace myotis
