#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "myotis/comms/document.h"
#include "myotis/comms/messages.h"
#include "myotis/comms/wire.h"

// The contents of one packet. docs/radio.md gives the layout.
namespace myotis {

inline constexpr std::uint8_t kRadioFormat = 2;
/// Its packets are those of today without what has been added.
inline constexpr std::uint8_t kOldestRadioFormat = 1;
inline constexpr std::size_t kMaxFrameBytes = 1500;

struct RouteAdvert {
  /// Heartbeats that the weakest link delivered, of the last kWindow.
  std::uint8_t quality = 0;
  /// The nodes between the sender and the base.
  std::vector<NodeId> via;

  static constexpr std::uint8_t kWindow = 12;
};

struct Heartbeat {
  /// Half seconds of mission time, modulo 256.
  std::uint8_t slot = 0;
  /// Of all the sender's urgent records, and of its statuses. Equal digests mean equal holdings.
  std::uint32_t urgent_digest = 0;
  std::uint32_t status_digest = 0;
  /// The nodes that the sender hears.
  std::vector<NodeId> hears;
  std::optional<RouteAdvert> route;
  /// Only from a node that stays put, and through such nodes.
  std::optional<RouteAdvert> lasting_route;
  /// Like the other digests. Each takes no room while it is 0, as it is with nothing held.
  std::uint32_t picture_digest = 0;
  std::uint32_t document_digest = 0;
};

/// The values cross the radio: add at the end only. A node holds and passes on a kind that it does not know, unread and
/// among the urgent records, so that its digest can match a newer neighbour's.
enum class RecordKind : std::uint8_t { kCommand, kAcknowledgement, kArtifact, kReceipt, kStatus, kPicture };

inline bool is_known(RecordKind kind) { return kind <= RecordKind::kPicture; }

/// Only one node ever writes a key: the base for commands and receipts, and `uav` for the rest.
struct RecordKey {
  RecordKind kind = RecordKind::kCommand;
  NodeId uav = 0;
  /// Counts from 0; without gaps, but for the parts of pictures.
  std::uint16_t index = 0;

  auto operator<=>(const RecordKey&) const = default;
};

/// A small item that every node keeps. A higher version replaces a lower one; the first is 1.
struct RadioRecord {
  static constexpr std::size_t kMaxPayloadBytes = 127;
  static constexpr std::size_t kMaxHeaderBytes = 11;

  RecordKey key;
  std::uint32_t version = 0;
  WireBytes payload;
};

/// All that the sender holds of the keys from `from` and below `until`; where one is missing, there is no limit.
struct RecordInventory {
  static constexpr std::size_t kMaxRecords = 60;

  /// The versions of consecutive indices.
  struct Run {
    RecordKey first;
    std::vector<std::uint32_t> versions;
  };

  std::optional<RecordKey> from;
  std::optional<RecordKey> until;
  std::vector<Run> runs;
};

/// A piece of an encoded LtvMap. All but the last have kBytes.
struct MapChunk {
  static constexpr std::size_t kBytes = 128;
  static constexpr std::size_t kMaxHeaderBytes = 11;

  NodeId uav = 0;
  std::uint32_t version = 0;
  std::uint16_t index = 0;
  WireBytes bytes;
};

/// What the sender has of one UAV's map, and what it wants.
struct MapNews {
  static constexpr std::size_t kMaxPerFrame = 8;
  static constexpr std::size_t kMaxOffers = 8;
  static constexpr std::size_t kMaxRequestBytes = 32;

  struct Offer {
    std::uint32_t version = 0;
    std::uint16_t chunks = 0;
  };

  struct Request {
    /// Only this node answers.
    NodeId source = 0;
    std::uint32_t version = 0;
    /// Bit i, counting from the first byte's lowest, asks for chunk `first` + i.
    std::uint16_t first = 0;
    WireBytes missing;
  };

  NodeId uav = 0;
  /// Complete copies, the newest first.
  std::vector<Offer> offers;
  std::optional<Request> request;
};

/// A piece of a Document. All but the last have kBytes.
struct DocumentChunk {
  static constexpr std::size_t kBytes = 160;
  static constexpr std::size_t kMaxHeaderBytes = 23;
  static constexpr std::uint8_t kMaxCount = kMaxDocumentBytes / kBytes;

  Topic topic = Topic::kPoseGraph;
  NodeId owner = 0;
  std::uint32_t version = 0;
  /// The version before it among the sender's, or 0. Those between the two have been replaced.
  std::uint32_t follows = 0;
  std::uint32_t index = 0;
  std::uint8_t count = 1;
  std::uint8_t number = 0;
  WireBytes bytes;
};

/// How far the sender has come in one owner's documents on one topic.
struct DocumentNews {
  static constexpr std::size_t kMaxParts = 16;
  static constexpr std::size_t kMaxBytesPerFrame = 600;

  /// Of a later document. Bit i, counting from the first byte's lowest, says that chunk i has arrived.
  struct Part {
    std::uint32_t version = 0;
    WireBytes held;
  };

  Topic topic = Topic::kPoseGraph;
  NodeId owner = 0;
  std::uint32_t version = 0;
  /// The node that it asks for what follows, but for `parts`.
  std::optional<NodeId> source;
  std::vector<Part> parts;
};

struct RadioFrame {
  NodeId sender = 0;
  std::optional<Beacon> beacon;
  std::optional<Heartbeat> heartbeat;
  std::optional<RecordInventory> urgent_inventory;
  std::optional<RecordInventory> status_inventory;
  std::vector<RadioRecord> records;
  std::vector<MapNews> map_news;
  std::vector<MapChunk> map_chunks;
  std::optional<RecordInventory> picture_inventory;
  std::vector<DocumentNews> document_news;
  std::vector<DocumentChunk> document_chunks;

  bool empty() const {
    return !beacon && !heartbeat && !urgent_inventory && !status_inventory && records.empty() && map_news.empty() &&
           map_chunks.empty() && !picture_inventory && document_news.empty() && document_chunks.empty();
  }
};

void transfer(Wire& wire, RadioRecord& record);
void transfer(Wire& wire, DocumentNews& news);

Packet encode_frame(RadioFrame frame);
/// Nothing if it is too long, of an unknown format, damaged or malformed.
std::optional<RadioFrame> decode_frame(std::span<const std::uint8_t> packet);

}  // namespace myotis
