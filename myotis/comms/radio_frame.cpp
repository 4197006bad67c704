#include "myotis/comms/radio_frame.h"

#include <zlib.h>

#include <climits>

#include "myotis/comms/message_layouts.h"

namespace myotis {
namespace {

constexpr std::size_t kChecksumBytes = 4;
constexpr std::size_t kMaxNodeList = 255;
/// The last that takes one byte.
constexpr auto kLastRecordKind = static_cast<RecordKind>(127);

/// A section that says how long it is, so that a node which does not know its kind can skip it.
struct Extension {
  /// The values cross the radio: add at the end only.
  enum Kind : std::uint8_t { kDocumentNews, kDocumentChunks };

  std::uint8_t kind = 0;
  WireBytes bytes;
};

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
  bool has_documents = heartbeat.document_digest != 0;
  wire.flags({&has_route, &has_lasting_route, &has_pictures, &has_documents});
  const auto each = [&](RouteAdvert& route) { transfer_part(wire, route); };
  wire.optional(has_route, heartbeat.route, each);
  wire.optional(has_lasting_route, heartbeat.lasting_route, each);
  if (has_pictures) wire.word(heartbeat.picture_digest);
  if (has_documents) wire.word(heartbeat.document_digest);
}

void transfer_part(Wire& wire, RecordKey& key) {
  wire.number(key.kind, kLastRecordKind);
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

void transfer_part(Wire& wire, Topic& topic) {
  auto value = static_cast<std::uint8_t>(topic);
  wire.byte(value);
  topic = static_cast<Topic>(value);
}

void transfer_part(Wire& wire, DocumentNews& news) {
  transfer_part(wire, news.topic);
  wire.byte(news.owner);
  wire.number(news.version);
  bool asks = news.source.has_value();
  wire.flags({&asks});
  wire.optional(asks, news.source, [&](NodeId& source) {
    wire.byte(source);
    wire.list(news.parts, DocumentNews::kMaxParts, [&](DocumentNews::Part& part) {
      wire.number(part.version);
      wire.bytes(part.held, DocumentChunk::kMaxCount / CHAR_BIT);
    });
  });
}

void transfer_part(Wire& wire, DocumentChunk& chunk) {
  transfer_part(wire, chunk.topic);
  wire.byte(chunk.owner);
  wire.number(chunk.version);
  std::uint32_t step = chunk.version - chunk.follows;
  wire.number(step, chunk.version);
  chunk.follows = chunk.version - step;
  wire.number(chunk.index);
  wire.number(chunk.count, DocumentChunk::kMaxCount);
  wire.number(chunk.number);
  wire.bytes(chunk.bytes, DocumentChunk::kBytes);
  wire.require(step > 0 && chunk.number < chunk.count);
}

template <typename Item>
void transfer_items(Wire& wire, std::vector<Item>& items) {
  wire.list(items, kMaxFrameBytes, [&](Item& item) { transfer_part(wire, item); });
}

std::vector<Extension> extensions_of(RadioFrame& frame) {
  std::vector<Extension> extensions;
  const auto add = [&](Extension::Kind kind, auto& items) {
    if (items.empty()) return;
    Wire wire = Wire::writer();
    transfer_items(wire, items);
    extensions.push_back({kind, wire.take_written()});
  };
  add(Extension::kDocumentNews, frame.document_news);
  add(Extension::kDocumentChunks, frame.document_chunks);
  return extensions;
}

/// False if it is of a known kind, and malformed.
bool read_extension(const Extension& extension, RadioFrame& frame) {
  const auto read = [&](auto& items) {
    Wire wire = Wire::reader(extension.bytes);
    transfer_items(wire, items);
    return wire.read_all();
  };
  if (extension.kind == Extension::kDocumentNews) return read(frame.document_news);
  return extension.kind != Extension::kDocumentChunks || read(frame.document_chunks);
}

void transfer_frame(Wire& wire, RadioFrame& frame, std::vector<Extension>& extensions) {
  std::uint8_t format = kRadioFormat;
  wire.byte(format);
  wire.require(format >= kOldestRadioFormat && format <= kRadioFormat);
  wire.byte(frame.sender);

  bool beacon = frame.beacon.has_value();
  bool heartbeat = frame.heartbeat.has_value();
  bool urgent_inventory = frame.urgent_inventory.has_value();
  bool status_inventory = frame.status_inventory.has_value();
  bool records = !frame.records.empty();
  bool map_news = !frame.map_news.empty();
  bool map_chunks = !frame.map_chunks.empty();
  bool picture_inventory = frame.picture_inventory.has_value();
  bool extended = !extensions.empty();
  wire.flags({&beacon, &heartbeat, &urgent_inventory, &status_inventory, &records, &map_news, &map_chunks,
              &picture_inventory, &extended});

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
  if (!extended) return;
  wire.list(extensions, kMaxFrameBytes, [&](Extension& extension) {
    wire.byte(extension.kind);
    wire.bytes(extension.bytes, kMaxFrameBytes);
  });
}

}  // namespace

void transfer(Wire& wire, RadioRecord& record) { transfer_part(wire, record); }
void transfer(Wire& wire, DocumentNews& news) { transfer_part(wire, news); }

Packet encode_frame(RadioFrame frame) {
  Wire wire = Wire::writer();
  std::vector<Extension> extensions = extensions_of(frame);
  transfer_frame(wire, frame, extensions);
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
  std::vector<Extension> extensions;
  transfer_frame(wire, frame, extensions);
  for (const Extension& extension : extensions) wire.require(read_extension(extension, frame));
  if (!wire.read_all()) return std::nullopt;
  return frame;
}

}  // namespace myotis
