#pragma once

#include "myotis/mission/uav_config.h"
#include "myotis/slam/own_track.h"
#include "myotis/uav/stage_messages.h"

namespace myotis {

/// The slow stage: closes loops, joins the teammates' frames, and says where each anchor lies. Nothing waits for it.
/// It goes on after the landing, for as long as the radio does.
class SlamStage {
 public:
  SlamStage(const UavConfig& config, Mailboxes& mail)
      : mail_(mail), slam_(config.id, config.settings.slam), track_(slam_, config.id, config.settings.slam) {}

  /// True if the anchors have changed.
  bool step(Time now);
  /// Does all the work that is waiting, as if the flight were over.
  void catch_up(Time now);
  SlamRecord record() const { return track_.record(); }

 private:
  /// True if an anchor was added.
  bool read_mail(Time now);
  void post(Time now, bool anchors_changed);

  Mailboxes& mail_;
  Slam slam_;
  OwnTrack track_;
  Interval pace_{std::chrono::milliseconds(100)};
  bool anchors_due_ = false;
};

}  // namespace myotis
