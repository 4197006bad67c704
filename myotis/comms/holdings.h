#pragma once

#include <vector>

#include "myotis/comms/radio_frame.h"

namespace myotis {

/// One version of a UAV's LtvMap, in the wire format.
struct EncodedMap {
  NodeId uav = 0;
  std::uint32_t version = 0;
  WireBytes bytes;
};

/// Data that a node holds, as it crosses the radio.
struct Holdings {
  /// In order of arrival.
  std::vector<RadioRecord> records;
  std::vector<EncodedMap> maps;
  /// Each owner's on each topic in order of version.
  std::vector<SharedDocument> documents;

  bool empty() const { return records.empty() && maps.empty() && documents.empty(); }
};

}  // namespace myotis
