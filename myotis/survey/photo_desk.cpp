#include "myotis/survey/photo_desk.h"

namespace myotis {
namespace {

constexpr Duration kCameraPatience = std::chrono::seconds(3);

}  // namespace

void PhotoDesk::keep(const SharpPicture& picture) {
  std::erase_if(sharp_of_picture_, [](const auto& entry) { return entry.first.expired(); });
  if (picture.small && picture.sharp) sharp_of_picture_[picture.small] = picture.sharp;
}

void PhotoDesk::note(const Hypothesis& hypothesis) {
  const auto found = sharp_of_picture_.find(hypothesis.picture);
  if (found != sharp_of_picture_.end()) sharp_of_hypothesis_[hypothesis.id] = found->second;
}

std::optional<Photo> PhotoDesk::answer_to(const PhotoRequest& request, Time now, bool cameras_on) const {
  if (request.hypothesis) {
    const auto found = sharp_of_hypothesis_.find(*request.hypothesis);
    if (found == sharp_of_hypothesis_.end()) return Photo{now, {}, "it has no sharper picture"};
    return Photo{now, *found->second};
  }
  if (request.camera >= cameras_) return Photo{now, {}, "it has no such camera"};
  if (!cameras_on) return Photo{now, {}, "its cameras are off"};
  return std::nullopt;
}

std::vector<PhotoShot> PhotoDesk::answer_requests(Time now, bool cameras_on, NetworkNode& network) {
  if (!started_) started_ = now;
  std::vector<PhotoShot> shots;
  for (const SharedDocument& document : network.documents(Topic::kPhotoRequest)) {
    if (document->owner != kBaseId || document->version <= newest_request_) continue;
    newest_request_ = document->version;
    const std::optional<PhotoRequest> request = from_wire<PhotoRequest>(document->bytes);
    // What it answered before a restart must not be replaced by a refusal.
    if (!request || request->uav != id_ || request->time < *started_) continue;
    if (std::optional<Photo> photo = answer_to(*request, now, cameras_on)) {
      network.publish(Topic::kPhoto, document->index, to_wire(std::move(*photo)));
    } else {
      shots.push_back({document->index, request->camera});
      awaited_[document->index] = now;
    }
  }
  while (!awaited_.empty() && now - awaited_.begin()->second > kCameraPatience) {
    deliver(now, {awaited_.begin()->first}, network);
  }
  return shots;
}

void PhotoDesk::deliver(Time now, const PhotoShot& shot, NetworkNode& network) {
  if (awaited_.erase(shot.request) == 0) return;
  Photo photo = shot.picture ? Photo{now, *shot.picture} : Photo{now, {}, "that camera gives no images"};
  network.publish(Topic::kPhoto, shot.request, to_wire(std::move(photo)));
}

}  // namespace myotis
