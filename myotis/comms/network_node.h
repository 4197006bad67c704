#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "myotis/comms/command.h"
#include "myotis/comms/document.h"
#include "myotis/comms/messages.h"
#include "myotis/mapping/ltv_map.h"

namespace myotis {

struct Holdings;

/// The newest that has arrived from one UAV.
struct Teammate {
  std::optional<UavStatus> status;
  /// Null until the first arrives. A newer map is a new object, so this one can be kept and shared between threads.
  std::shared_ptr<const LtvMap> map;
  /// 0 until the first arrives; it grows with each change.
  std::uint32_t map_version = 0;
};

/// A member of the radio network: a UAV, the base or a relay. It stores everybody's data and passes it to whoever lacks
/// it, over a broadcast channel that may lose, repeat and reorder packets.
class NetworkNode {
 public:
  explicit NetworkNode(NodeId id);
  NetworkNode(NetworkNode&&) noexcept;
  NetworkNode& operator=(NetworkNode&&) noexcept;
  ~NetworkNode();

  /// Any bytes are safe; what is not a packet of a known format is ignored.
  void on_packet(Time now, std::span<const std::uint8_t> packet);
  /// Call every 100 ms or so, and again with the same `now` until it gives nothing or the channel is full. Not being
  /// asked again is how the node learns that the channel is full.
  std::optional<Packet> next_packet(Time now);

  // A UAV's own data.

  /// A confirmed hypothesis, new or updated. Call it as often as it changes: slight changes are not sent.
  void publish(const Hypothesis& hypothesis);
  /// Whether a receipt has shown that the base holds some version of it. Once true, it stays so.
  bool base_has(HypothesisId id) const;
  void publish(const LtvMap& map);
  /// About once a second, and when the state changes.
  void publish(const UavStatus& status);
  /// Sent once, ahead of all else, unless a newer one replaces it first. So the caller sets the rate.
  void set_beacon(Beacon beacon);
  /// Whether teammates may count on this node's links to last: true of a UAV that has landed for good.
  void set_stays_put(bool stays_put);

  // What the others have said. Nothing here is this node's own.

  const std::map<NodeId, Teammate>& teammates() const;
  /// In order of arrival; an update replaces its hypothesis in place.
  const std::vector<SharedHypothesis>& team_hypotheses() const;
  /// Grows whenever team_hypotheses() changes, other than by a picture.
  std::uint32_t team_hypotheses_version() const;
  /// The newest from each UAV ever heard directly. Check its time.
  const std::map<NodeId, Beacon>& beacons() const;

  // Documents, which any node may publish.

  /// Other bytes for the same index make a newer version. Throws std::length_error beyond kMaxDocumentBytes.
  void publish(Topic topic, std::uint32_t index, std::vector<std::uint8_t> bytes);
  /// The others' that have arrived whole since the last call, or since restore(); each owner's on each topic in the
  /// order published. A version that a newer one has overtaken is left out.
  std::vector<Document> take_documents();
  /// All that it holds on a topic, its own too.
  std::vector<SharedDocument> documents(Topic topic) const;

  // Commands.

  /// The commands to this node that it has not yet taken: each exactly once, in the order in which they were sent.
  /// It refuses by itself those of a kind that it does not know.
  std::vector<Command> take_commands();
  void acknowledge(const Command& command, const Acknowledgement& answer);
  /// For the base alone. Returns the command's sequence number.
  std::uint16_t send_command(NodeId uav, const Command& command);
  /// The UAV's answer, once it has arrived.
  std::optional<Acknowledgement> acknowledgement(NodeId uav, std::uint16_t sequence) const;

  // The shape of the network.

  /// Of the best route to the base through nodes that stay put, if there is one: the share of packets (0..1) that its
  /// weakest link delivers. Each hop repairs its own losses, so that link sets the pace. A link takes 3 s or more to
  /// count, and stops counting after 3 s of silence.
  std::optional<double> lasting_route_quality(Time now) const;
  /// Its own links, its neighbours', and those on the UAVs' routes, as of the last few seconds.
  std::vector<KnownLink> links(Time now) const;
  /// The time of each node's newest sign of life, direct or passed on.
  const std::map<NodeId, Time>& last_heard() const;

  // Surviving a restart. Save what these give before the next packet goes out, and restore before anything else.

  /// For a UAV: its artifacts, their pictures and its answers to commands, if they changed since the last call. Each
  /// result replaces the one before.
  std::optional<std::vector<std::uint8_t>> take_memory();
  /// Call at every start, with no bytes if none were saved in this mission: the team then also takes its statuses,
  /// maps and documents for newer than those from before. False if the bytes are damaged, of another format or another
  /// node's.
  [[nodiscard]] bool restore_memory(Time now, std::span<const std::uint8_t> memory);
  /// For the base: all that it has got or written since the last call, but for receipts, which follow from the rest.
  Holdings take_changes();
  void restore(const Holdings& holdings);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace myotis
