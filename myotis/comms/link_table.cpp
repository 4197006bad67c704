#include "myotis/comms/link_table.h"

namespace myotis {
namespace {

constexpr Duration kHeartbeatSlot = std::chrono::milliseconds(500);

// Heartbeats delivered, of RouteAdvert::kWindow. The gap between the first two keeps a fair link from flickering.
constexpr int kBecomesGood = 6;
constexpr int kStaysGood = 4;
constexpr int kCountsAsHeard = 3;

// Slots of silence after which a neighbour is no longer sent to, routed through, or waited for.
constexpr int kAudienceSlots = 4;
constexpr int kRouteSlots = 6;
constexpr int kPatienceSlots = 30;

std::int64_t slot_at(Time time) { return time.time_since_epoch() / kHeartbeatSlot; }

/// A hop costs as much as one lost heartbeat, so that noise does not make routes wander.
int merit_of(const RouteAdvert& route) { return route.quality - static_cast<int>(route.via.size()); }

}  // namespace

int LinkTable::Link::delivered(std::int64_t slot) const {
  // The present slot's heartbeat may be yet to come.
  const auto missed = static_cast<std::size_t>(std::max<std::int64_t>(0, slot - 1 - newest_slot));
  return static_cast<int>((arrived << (missed + arrived.size() - RouteAdvert::kWindow)).count());
}

bool LinkTable::Link::is_good(std::int64_t slot) const {
  return was_good && slot - newest_slot < kRouteSlots && delivered(slot) >= kStaysGood;
}

std::optional<Heartbeat> LinkTable::next_heartbeat(Time now, bool stays_put) {
  // Nodes speak at different moments of a slot, or a narrow channel would jam at the start of each.
  const std::int64_t slot = slot_at(now - id_ % 4 * kHeartbeatSlot / 5);
  if (slot == last_sent_slot_) return std::nullopt;
  last_sent_slot_ = slot;

  Heartbeat heartbeat{.slot = static_cast<std::uint8_t>(slot), .route = route_to_base(now, false)};
  if (stays_put) heartbeat.lasting_route = route_to_base(now, true);
  for (const auto& [id, link] : links_) {
    if (link.delivered(slot) >= kCountsAsHeard) heartbeat.hears.push_back(id);
  }
  return heartbeat;
}

void LinkTable::on_heartbeat(Time now, NodeId sender, const Heartbeat& heartbeat) {
  const std::int64_t slot = slot_at(now);
  const auto age = static_cast<std::int8_t>(static_cast<std::uint8_t>(slot) - heartbeat.slot);
  // A sender's clock may be a little ahead.
  if (age < -1 || age >= RouteAdvert::kWindow) return;
  const std::int64_t sent_slot = slot - age;

  Link& link = links_[sender];
  const bool good_so_far = link.is_good(slot);
  if (link.arrived.none() || sent_slot > link.newest_slot) {
    link.arrived <<= static_cast<std::size_t>(sent_slot - link.newest_slot);
    link.newest_slot = sent_slot;
    link.newest = heartbeat;
    link.hears_me = std::ranges::count(heartbeat.hears, id_) > 0;
  }
  link.arrived |= std::bitset<32>(1) << static_cast<std::size_t>(link.newest_slot - sent_slot);
  link.was_good = good_so_far || link.delivered(slot) >= kBecomesGood;
}

NodeSet LinkTable::audience(Time now) const {
  const std::int64_t slot = slot_at(now);
  NodeSet nodes;
  for (const auto& [id, link] : links_) nodes[id] = slot - link.newest_slot <= kAudienceSlots;
  return nodes;
}

std::optional<RouteAdvert> LinkTable::route_to_base(Time now, bool lasting) const {
  if (id_ == kBaseId) return RouteAdvert{.quality = RouteAdvert::kWindow};
  const std::int64_t slot = slot_at(now);
  std::optional<RouteAdvert> best;
  for (const auto& [id, link] : links_) {
    const auto& offered = lasting ? link.newest.lasting_route : link.newest.route;
    if (!offered || !link.hears_me || !link.is_good(slot) || std::ranges::count(offered->via, id_) > 0) continue;
    RouteAdvert route = *offered;
    route.quality = static_cast<std::uint8_t>(std::min<int>(route.quality, link.delivered(slot)));
    if (id != kBaseId) route.via.push_back(id);
    if (!best || merit_of(route) > merit_of(*best)) best = std::move(route);
  }
  return best;
}

std::vector<KnownLink> LinkTable::known_links(Time now) const {
  const std::int64_t slot = slot_at(now);
  std::vector<KnownLink> own;
  std::vector<KnownLink> heard_of;
  for (const auto& [id, link] : links_) {
    if (slot - link.newest_slot >= kRouteSlots) continue;
    own.push_back({id_, id, static_cast<double>(link.delivered(slot)) / RouteAdvert::kWindow});
    for (const NodeId other : link.newest.hears) heard_of.push_back({id, other});
  }
  own.insert(own.end(), heard_of.begin(), heard_of.end());
  return own;
}

bool LinkTable::is_far_better(Time now, NodeId other, NodeId current) const {
  const std::int64_t slot = slot_at(now);
  const auto two_way = [&](NodeId id) {
    const auto found = links_.find(id);
    return found != links_.end() && found->second.hears_me ? found->second.delivered(slot) : 0;
  };
  const auto found = links_.find(current);
  if (found == links_.end() || slot - found->second.newest_slot > kPatienceSlots) return true;
  return two_way(other) >= kBecomesGood && two_way(other) > 2 * two_way(current);
}

}  // namespace myotis
