#pragma once

#include <map>

#include "myotis/comms/network_node.h"
#include "myotis/survey/photo.h"

namespace myotis {

/// Answers the base's requests for photos, on a UAV. It keeps the sharp version of each small picture that is in use.
class PhotoDesk {
 public:
  PhotoDesk(NodeId id, int cameras) : id_(id), cameras_(cameras) {}

  void keep(const SharpPicture& picture);
  /// Call for each hypothesis that is shared.
  void note(const Hypothesis& hypothesis);

  /// Answers what it can, and returns the shots that the cameras are to take.
  std::vector<PhotoShot> answer_requests(Time now, bool cameras_on, NetworkNode& network);
  void deliver(Time now, const PhotoShot& shot, NetworkNode& network);

 private:
  using WeakPicture = std::weak_ptr<Picture::element_type>;

  /// Nothing if it needs a shot.
  std::optional<Photo> answer_to(const PhotoRequest& request, Time now, bool cameras_on) const;

  NodeId id_;
  int cameras_;
  std::map<WeakPicture, Picture, std::owner_less<>> sharp_of_picture_;
  std::map<HypothesisId, Picture> sharp_of_hypothesis_;
  std::optional<Time> started_;
  std::uint32_t newest_request_ = 0;
  /// When each shot was asked for, by its request.
  std::map<std::uint32_t, Time> awaited_;
};

}  // namespace myotis
