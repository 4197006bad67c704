#include "myotis/comms/gossip.h"

#include <utility>

namespace myotis {
namespace {

/// The most that an inventory, or a frame's map news, can take.
constexpr std::size_t kMaxSummaryBytes = 900;
/// For the counts and headings of the lists that a frame may still gain.
constexpr std::size_t kListCountBytes = 10;

std::size_t room_in(const RadioFrame& frame) {
  const std::size_t used = kListCountBytes + (frame.empty() ? 8 : encode_frame(frame).size());
  return kMaxFrameBytes - std::min(used, kMaxFrameBytes);
}

/// Adds to `chunks`, a part of `frame`, what `take` gives while there is room and budget.
template <typename Chunk, typename Take>
void add_chunks(const RadioFrame& frame, std::vector<Chunk>& chunks, Airtime& airtime, Take take) {
  if (!airtime.has_bulk_budget()) return;
  for (std::size_t room = room_in(frame);
       airtime.has_bulk_budget() && room >= Chunk::kMaxHeaderBytes + Chunk::kBytes;) {
    std::optional<Chunk> chunk = take();
    if (!chunk) break;
    const std::size_t bytes = Chunk::kMaxHeaderBytes + chunk->bytes.size();
    room -= bytes;
    airtime.spend_on_bulk(bytes);
    chunks.push_back(std::move(*chunk));
  }
}

}  // namespace

/// How often things are said again. Summaries' periods end a little before a heartbeat, with which they travel.
struct Gossip::Pace {
  Duration urgent_repeat;
  Duration urgent_inventory;
  Duration status_repeat;
  Duration status_inventory;
  Duration map_news;
  Duration picture_repeat;
  Duration picture_inventory;
  /// Of records in one packet. On a narrow channel a long packet would hold up everybody's beacons.
  std::size_t record_bytes;
  Duration document_news;
  std::size_t document_news_bytes;
};

const Gossip::Pace& Gossip::pace() const {
  using namespace std::chrono_literals;
  static constexpr Pace kWide{500ms, 300ms, 900ms, 800ms, 300ms, 3s, 800ms, kMaxFrameBytes, 300ms, 300};
  static constexpr Pace kNarrow{1200ms, 800ms, 5s, 4800ms, 1800ms, 20s, 4800ms, 250, 2800ms, 30};
  return airtime_.is_narrow() ? kNarrow : kWide;
}

RecordStore Gossip::*Gossip::store_of(const RecordKey& key) {
  if (key.kind == RecordKind::kPicture) return &Gossip::pictures_;
  return key.kind == RecordKind::kStatus ? &Gossip::statuses_ : &Gossip::urgent_;
}

Duration Gossip::repeat_of(const RecordKey& key) const {
  if (key.kind == RecordKind::kPicture) return pace().picture_repeat;
  return key.kind == RecordKind::kStatus ? pace().status_repeat : pace().urgent_repeat;
}

Gossip::Gossip(NodeId id)
    : id_(id),
      links_(id),
      urgent_(Random(id, 0)),
      statuses_(Random(id, 1)),
      pictures_(Random(id, 2)),
      maps_(id),
      documents_(id) {}

Gossip::Arrivals Gossip::on_packet(Time now, std::span<const std::uint8_t> packet) {
  auto frame = decode_frame(packet);
  if (!frame || frame->sender == id_) return {};
  const NodeId sender = frame->sender;
  airtime_.on_heard(packet.size());

  Arrivals arrivals{.sender = sender, .beacon = std::move(frame->beacon)};
  for (RadioRecord& record : frame->records) {
    const bool is_new = (this->*store_of(record.key)).on_record(now, sender, record, repeat_of(record.key));
    if (is_new) arrivals.records.push_back(std::move(record));
  }
  if (frame->urgent_inventory) urgent_.on_inventory(sender, *frame->urgent_inventory);
  if (frame->status_inventory) statuses_.on_inventory(sender, *frame->status_inventory);
  if (frame->picture_inventory) pictures_.on_inventory(sender, *frame->picture_inventory);
  if (frame->heartbeat) {
    links_.on_heartbeat(now, sender, *frame->heartbeat);
    urgent_.on_digest(sender, frame->heartbeat->urgent_digest);
    statuses_.on_digest(sender, frame->heartbeat->status_digest);
    pictures_.on_digest(sender, frame->heartbeat->picture_digest);
    documents_.on_digest(sender, frame->heartbeat->document_digest);
  }
  for (const MapNews& news : frame->map_news) maps_.on_news(now, sender, news, links_);
  for (const MapChunk& chunk : frame->map_chunks) {
    if (const WireBytes* whole = maps_.on_chunk(chunk)) arrivals.maps.push_back({chunk.uav, chunk.version, *whole});
  }
  for (const DocumentChunk& chunk : frame->document_chunks) documents_.on_chunk(now, sender, chunk, links_);
  for (const DocumentNews& news : frame->document_news) documents_.on_news(now, sender, news, links_);
  return arrivals;
}

std::optional<Packet> Gossip::next_packet(Time now) {
  airtime_.on_asked(now);
  RadioFrame frame{.sender = id_,
                   .beacon = std::exchange(beacon_, std::nullopt),
                   .heartbeat = links_.next_heartbeat(now, stays_put_)};
  if (frame.heartbeat) {
    frame.heartbeat->urgent_digest = urgent_.digest();
    frame.heartbeat->status_digest = statuses_.digest();
    frame.heartbeat->picture_digest = pictures_.digest();
    frame.heartbeat->document_digest = documents_.digest();
  }
  if (const NodeSet audience = links_.audience(now); audience.any()) {
    add_urgent(now, audience, frame);
    if (frame.heartbeat) add_bulk_summaries(now, audience, frame);
    add_statuses(now, audience, frame);
    // While a neighbour may lack a hypothesis, or hold one that this node lacks, no picture takes airtime. Nor does a
    // document, unless there is plenty.
    const bool is_settled = urgent_.agrees_with(audience);
    const bool documents_may_go = is_settled || !airtime_.is_narrow();
    if (documents_may_go) add_documents(now, true, frame);
    add_maps(now, frame);
    if (is_settled) add_pictures(now, audience, frame);
    if (documents_may_go) add_documents(now, false, frame);
  }

  std::optional<Packet> packet;
  if (!frame.empty()) packet = encode_frame(std::move(frame));
  airtime_.on_answered(packet ? packet->size() : 0);
  return packet;
}

void Gossip::add_urgent(Time now, const NodeSet& audience, RadioFrame& frame) {
  if (frame.heartbeat && room_in(frame) >= kMaxSummaryBytes) {
    frame.urgent_inventory = urgent_.take_inventory(now, audience, pace().urgent_inventory);
  }
  frame.records = urgent_.take_due(now, audience, pace().urgent_repeat, std::min(room_in(frame), pace().record_bytes));
}

void Gossip::add_bulk_summaries(Time now, const NodeSet& audience, RadioFrame& frame) {
  if (room_in(frame) < kMaxSummaryBytes) return;
  frame.status_inventory = statuses_.take_inventory(now, audience, pace().status_inventory);
  if (room_in(frame) < kMaxSummaryBytes) return;
  frame.map_news = maps_.take_news(now, pace().map_news);
  if (room_in(frame) < kMaxSummaryBytes) return;
  frame.document_news = documents_.take_news(now, audience, pace().document_news, pace().document_news_bytes);
}

void Gossip::add_statuses(Time now, const NodeSet& audience, RadioFrame& frame) {
  if (!airtime_.has_bulk_budget()) return;
  const std::size_t room = std::min(room_in(frame), pace().record_bytes);
  for (auto& record : statuses_.take_due(now, audience, pace().status_repeat, room)) {
    airtime_.spend_on_bulk(RadioRecord::kMaxHeaderBytes + record.payload.size());
    frame.records.push_back(std::move(record));
  }
}

void Gossip::add_maps(Time now, RadioFrame& frame) {
  add_chunks(frame, frame.map_chunks, airtime_, [&] { return maps_.take_chunk(now); });
}

void Gossip::add_documents(Time now, bool ahead_of_maps, RadioFrame& frame) {
  add_chunks(frame, frame.document_chunks, airtime_, [&] { return documents_.take_chunk(now, ahead_of_maps); });
}

void Gossip::add_pictures(Time now, const NodeSet& audience, RadioFrame& frame) {
  constexpr std::size_t kOnePartBytes = RadioRecord::kMaxHeaderBytes + RadioRecord::kMaxPayloadBytes;
  if (frame.heartbeat && room_in(frame) >= kMaxSummaryBytes) {
    frame.picture_inventory = pictures_.take_inventory(now, audience, pace().picture_inventory);
  }
  if (pictures_.digest() == 0 || !airtime_.has_bulk_budget()) return;
  for (auto& part : pictures_.take_due(now, audience, pace().picture_repeat, std::min(room_in(frame), kOnePartBytes))) {
    airtime_.spend_on_bulk(RadioRecord::kMaxHeaderBytes + part.payload.size());
    frame.records.push_back(std::move(part));
  }
}

}  // namespace myotis
