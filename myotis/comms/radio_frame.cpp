#include "myotis/comms/radio_frame.h"

#include <zlib.h>

#include "myotis/comms/message_layouts.h"

namespace myotis {
namespace {

constexpr std::size_t kChecksumBytes = 4;
constexpr std::size_t kMaxNodeList = 255;

WireBytes checksum_of(std::span<const std::uint8_t> bytes) {
  auto checksum = static_cast<std::uint32_t>(crc32_z(0, bytes.data(), bytes.size()));
  Wire wire = Wire::writer();
  wire.word(checksum);
  return wire.take_written();
}

void transfer_part(Wire& wire, RouteAdvert& route) {
  wire.number(route.quality, RouteAdvert::kWindow);
  wire.bytes(route.via, kMaxNodeList);
}

void transfer_part(Wire& wire, Heartbeat& heartbeat) {
  wire.byte(heartbeat.slot);
  wire.word(heartbeat.urgent_digest);
  wire.word(heartbeat.status_digest);
  wire.bytes(heartbeat.hears, kMaxNodeList);
  bool has_route = heartbeat.route.has_value();
  bool has_lasting_route = heartbeat.lasting_route.has_value();
  bool has_pictures = heartbeat.picture_digest != 0;
  wire.flags({&has_route, &has_lasting_route, &has_pictures});
  const auto each = [&](RouteAdvert& route) { transfer_part(wire, route); };
  wire.optional(has_route, heartbeat.route, each);
  wire.optional(has_lasting_route, heartbeat.lasting_route, each);
  if (has_pictures) wire.word(heartbeat.picture_digest);
}

void transfer_part(Wire& wire, RecordKey& key) {
  wire.number(key.kind, RecordKind::kPicture);
  wire.byte(key.uav);
  wire.number(key.index);
}

void transfer_part(Wire& wire, RadioRecord& record) {
  transfer_part(wire, record.key);
  wire.number(record.version);
  wire.bytes(record.payload, RadioRecord::kMaxPayloadBytes);
}

void transfer_part(Wire& wire, RecordInventory& inventory) {
  bool has_from = inventory.from.has_value();
  bool has_until = inventory.until.has_value();
  wire.flags({&has_from, &has_until});
  const auto each = [&](RecordKey& key) { transfer_part(wire, key); };
  wire.optional(has_from, inventory.from, each);
  wire.optional(has_until, inventory.until, each);
  wire.list(inventory.runs, RecordInventory::kMaxRecords, [&](RecordInventory::Run& run) {
    transfer_part(wire, run.first);
    wire.list(run.versions, RecordInventory::kMaxRecords, [&](std::uint32_t& version) { wire.number(version); });
  });
}

void transfer_part(Wire& wire, MapNews& news) {
  wire.byte(news.uav);
  wire.list(news.offers, MapNews::kMaxOffers, [&](MapNews::Offer& offer) {
    wire.number(offer.version);
    wire.number(offer.chunks);
  });
  bool has_request = news.request.has_value();
  wire.flags({&has_request});
  wire.optional(has_request, news.request, [&](MapNews::Request& request) {
    wire.byte(request.source);
    wire.number(request.version);
    wire.number(request.first);
    wire.bytes(request.missing, MapNews::kMaxRequestBytes);
  });
}

void transfer_part(Wire& wire, MapChunk& chunk) {
  wire.byte(chunk.uav);
  wire.number(chunk.version);
  wire.number(chunk.index);
  wire.bytes(chunk.bytes, MapChunk::kBytes);
}

void transfer_frame(Wire& wire, RadioFrame& frame) {
  std::uint8_t format = kRadioFormat;
  wire.byte(format);
  wire.require(format == kRadioFormat);
  wire.byte(frame.sender);

  bool beacon = frame.beacon.has_value();
  bool heartbeat = frame.heartbeat.has_value();
  bool urgent_inventory = frame.urgent_inventory.has_value();
  bool status_inventory = frame.status_inventory.has_value();
  bool records = !frame.records.empty();
  bool map_news = !frame.map_news.empty();
  bool map_chunks = !frame.map_chunks.empty();
  bool picture_inventory = frame.picture_inventory.has_value();
  wire.flags({&beacon, &heartbeat, &urgent_inventory, &status_inventory, &records, &map_news, &map_chunks,
              &picture_inventory});

  const auto each = [&](auto& part) { transfer_part(wire, part); };
  wire.optional(beacon, frame.beacon, [&](Beacon& part) {
    transfer(wire, part);
    part.id = frame.sender;
  });
  wire.optional(heartbeat, frame.heartbeat, each);
  wire.optional(urgent_inventory, frame.urgent_inventory, each);
  wire.optional(status_inventory, frame.status_inventory, each);
  if (records) wire.list(frame.records, kMaxFrameBytes, each);
  if (map_news) wire.list(frame.map_news, MapNews::kMaxPerFrame, each);
  if (map_chunks) wire.list(frame.map_chunks, kMaxFrameBytes, each);
  wire.optional(picture_inventory, frame.picture_inventory, each);
}

}  // namespace

void transfer(Wire& wire, RadioRecord& record) { transfer_part(wire, record); }

Packet encode_frame(RadioFrame frame) {
  Wire wire = Wire::writer();
  transfer_frame(wire, frame);
  Packet packet = wire.take_written();
  for (const std::uint8_t byte : checksum_of(packet)) packet.push_back(byte);
  return packet;
}

std::optional<RadioFrame> decode_frame(std::span<const std::uint8_t> packet) {
  if (packet.size() <= kChecksumBytes || packet.size() > kMaxFrameBytes) return std::nullopt;
  const auto body = packet.first(packet.size() - kChecksumBytes);
  if (!std::ranges::equal(checksum_of(body), packet.last(kChecksumBytes))) return std::nullopt;

  Wire wire = Wire::reader(body);
  RadioFrame frame;
  transfer_frame(wire, frame);
  if (!wire.read_all()) return std::nullopt;
  return frame;
}

}  // namespace myotis
