#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "myotis/comms/messages.h"
#include "myotis/comms/wire.h"

// The contents of one packet. docs/radio.md gives the layout.
namespace myotis {

inline constexpr std::uint8_t kRadioFormat = 1;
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
  /// Like the other digests. It takes no room while it is 0, as it is without pictures.
  std::uint32_t picture_digest = 0;
};

/// The values cross the radio: add at the end only.
enum class RecordKind : std::uint8_t { kCommand, kAcknowledgement, kArtifact, kReceipt, kStatus, kPicture };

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

  bool empty() const {
    return !beacon && !heartbeat && !urgent_inventory && !status_inventory && records.empty() && map_news.empty() &&
           map_chunks.empty() && !picture_inventory;
  }
};

void transfer(Wire& wire, RadioRecord& record);

Packet encode_frame(RadioFrame frame);
/// Nothing if it is too long, of another format, damaged or malformed.
std::optional<RadioFrame> decode_frame(std::span<const std::uint8_t> packet);

}  // namespace myotis
