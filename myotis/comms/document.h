#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "myotis/core/team.h"

namespace myotis {

/// What a document is about, which sets its priority. The values cross the radio: add at the end only.
enum class Topic : std::uint8_t { kPoseGraph, kSubmapGeometry, kCoarseWalls, kFineWalls, kPhoto, kPhotoRequest };

inline constexpr std::size_t kMaxDocumentBytes = 32'000;

/// Bytes that the network carries to every node without looking into them.
struct Document {
  Topic topic = Topic::kPoseGraph;
  NodeId owner = 0;
  std::uint32_t index = 0;
  /// Grows with all that its owner publishes on the topic, so those of one index are not consecutive.
  std::uint32_t version = 0;
  std::vector<std::uint8_t> bytes;
};

/// A newer version is a new object, so this one can be kept and shared between threads.
using SharedDocument = std::shared_ptr<const Document>;

}  // namespace myotis
