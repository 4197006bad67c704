#pragma once

#include <algorithm>
#include <map>

#include "myotis/comms/radio_frame.h"

namespace myotis {

/// What can be told from the packets on the air.
class Eavesdropper {
 public:
  void operator()(const Packet& packet) {
    const RadioFrame frame = decode_frame(packet).value();
    if (frame.heartbeat) in_touch_[frame.sender] = frame.heartbeat->route.has_value();
    for (const auto& [key, version, payload] : frame.records) {
      if (key.kind == RecordKind::kReceipt) receipts_[key.uav] = std::max(receipts_[key.uav], version);
    }
  }

  /// By the node's last heartbeat, so up to half a second late.
  bool in_touch_with_base(NodeId node) { return in_touch_[node]; }
  /// The sum of the versions of the UAV's artifacts that the base has owned to.
  std::uint32_t receipt_for(NodeId uav) { return receipts_[uav]; }

 private:
  std::map<NodeId, bool> in_touch_;
  std::map<NodeId, std::uint32_t> receipts_;
};

}  // namespace myotis
