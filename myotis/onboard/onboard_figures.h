#pragma once

#include <string>

#include "myotis/links/radio/team_radio.h"
#include "myotis/onboard/frame_pacer.h"
#include "myotis/onboard/period_histogram.h"

namespace myotis {

/// How well the computer kept up.
struct OnboardFigures {
  bool real_time = false;
  PeriodHistogram control_periods;
  /// Of one core, by the whole process: in the air, or throughout if it never flew.
  double cpu_share = 0;
  double peak_memory_mb = 0;
  FrameCounts scans;
  FrameCounts depth_images;
  /// Images, or an outside detector's boxes.
  FrameCounts camera_frames;
  TeamRadio::Counts radio;
};

std::string onboard_figures_text(const OnboardFigures& figures);
std::string onboard_figures_json(const OnboardFigures& figures);

}  // namespace myotis
