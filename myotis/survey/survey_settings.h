#pragma once

#include "myotis/core/fields.h"

namespace myotis {

struct SurveySettings {
  /// Whether the UAV sends its walls. Without them the base has no live walls and no routes on foot.
  bool send = true;
  /// A piece is sent again at once when this share of its surfaces is new...
  double resend_share = 0.3;
  /// ...and after this long for less. Shorter makes the view livelier, and takes more of the radio.
  double resend_after_s = 20;

  Fields fields() {
    return {{"send", &send}, {"resend_share", &resend_share, 0.01, 1}, {"resend_after_s", &resend_after_s, 1, 3600}};
  }
};

}  // namespace myotis
