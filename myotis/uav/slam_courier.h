#pragma once

#include "myotis/comms/network_node.h"
#include "myotis/uav/stage_messages.h"

namespace myotis {

/// Carries documents between the SLAM stage's mail and the radio, on the thread that owns the radio.
class SlamCourier {
 public:
  explicit SlamCourier(Mailboxes& mail) : mail_(mail) {}

  void exchange(Time now, NetworkNode& network, bool flight_is_over);

 private:
  Mailboxes& mail_;
  bool has_told_the_end_ = false;
};

}  // namespace myotis
