#pragma once

#include "myotis/base/artifact_queue.h"
#include "myotis/comms/network_node.h"
#include "myotis/survey/photo.h"

namespace myotis {

/// A photo that the operator has asked for.
struct RequestedPhoto {
  /// From 1, in the order asked.
  std::size_t id = 0;
  PhotoRequest request;
  /// The place among the base's hypotheses of the one that it is of, if any.
  std::optional<std::size_t> member;
  /// Once it has arrived.
  std::optional<Photo> answer;

  bool has_file() const { return answer && !answer->file.empty(); }
  bool shows(const QueuedArtifact& artifact) const {
    return member && std::ranges::count(artifact.evidence.members, *member) > 0;
  }
};

std::vector<RequestedPhoto> requested_photos(const NetworkNode& network);

}  // namespace myotis
