#pragma once

#include "myotis/mission/uav_config.h"
#include "myotis/survey/photo_desk.h"
#include "myotis/survey/wall_surveyor.h"
#include "myotis/uav/stage_messages.h"

namespace myotis {

/// The navigation stage's part in what is sent for people to look at: walls and photos.
class OperatorFeed {
 public:
  /// `mail` and `network` must outlive it.
  OperatorFeed(const UavConfig& config, Mailboxes& mail, NetworkNode& network);

  /// Call after each step's images have reached the hypotheses, with those of them that are shared.
  void update(Time now, const WallSurveyor::View& maps, std::span<const Hypothesis> shared, bool finished);
  /// It needs only the radio, so call it whenever that is served.
  void answer_requests(Time now, bool cameras_on);

 private:
  Mailboxes& mail_;
  NetworkNode& network_;
  WallSurveyor surveyor_;
  PhotoDesk desk_;
};

}  // namespace myotis
