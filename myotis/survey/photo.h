#pragma once

#include <optional>
#include <string>

#include "myotis/artifacts/hypothesis.h"
#include "myotis/comms/wire.h"
#include "myotis/core/team.h"

// The base publishes a request as a document, and the UAV answers with one of the same index.
namespace myotis {

struct PhotoRequest {
  Time time;
  NodeId uav = 0;
  /// For the sharp picture of one of that UAV's hypotheses. Without, for what `camera` sees now.
  std::optional<HypothesisId> hypothesis;
  std::uint8_t camera = 0;
};

struct Photo {
  Time time;
  /// A JPEG file; empty if there is none to be had.
  WireBytes file;
  /// Why not.
  std::string reason;
};

/// The small picture of a detection, and a better one of it.
struct SharpPicture {
  Picture small;
  Picture sharp;
};

/// What the vision stage is asked for a PhotoRequest, and what it gives.
struct PhotoShot {
  std::uint32_t request = 0;
  int camera = 0;
  Picture picture;
};

/// "jpeg" for a photo's file, and otherwise "webp", which the small pictures are.
std::string_view image_format_of(const WireBytes& file);

void transfer(Wire& wire, PhotoRequest& request);
void transfer(Wire& wire, Photo& photo);

}  // namespace myotis
