#include "myotis/base/photo_requests.h"

namespace myotis {

std::vector<RequestedPhoto> requested_photos(const NetworkNode& network) {
  const std::vector<SharedDocument> answers = network.documents(Topic::kPhoto);
  const std::vector<SharedHypothesis>& hypotheses = network.team_hypotheses();
  std::vector<RequestedPhoto> photos;
  for (const SharedDocument& asked : network.documents(Topic::kPhotoRequest)) {
    const std::optional<PhotoRequest> request = from_wire<PhotoRequest>(asked->bytes);
    if (asked->owner != kBaseId || !request) continue;
    RequestedPhoto& photo = photos.emplace_back(RequestedPhoto{asked->index, *request});
    for (std::size_t place = 0; place < hypotheses.size(); ++place) {
      const SharedHypothesis& shared = hypotheses[place];
      if (shared.uav == request->uav && shared.hypothesis.id == request->hypothesis) photo.member = place;
    }
    for (const SharedDocument& answer : answers) {
      if (answer->owner == request->uav && answer->index == asked->index)
        photo.answer = from_wire<Photo>(answer->bytes);
    }
  }
  return photos;
}

}  // namespace myotis
