#include "myotis/onboard/onboard_figures.h"

#include <fmt/format.h>

namespace myotis {
namespace {

double period_ms(const OnboardFigures& figures, double share) {
  return 1000 * seconds(figures.control_periods.quantile(share));
}

std::string frame_counts_json(const FrameCounts& counts) {
  return fmt::format(R"({{"taken": {}, "dropped": {}}})", counts.taken, counts.dropped);
}

}  // namespace

std::string onboard_figures_text(const OnboardFigures& figures) {
  return fmt::format(
      "control period: median {:.1f} ms, 99% {:.1f}, 99.9% {:.1f}, longest {:.1f}, of {}{}; CPU: {:.2f} of a core; "
      "dropped: {} of {} scans, {} of {} camera frames",
      period_ms(figures, 0.5), period_ms(figures, 0.99), period_ms(figures, 0.999), period_ms(figures, 1),
      figures.control_periods.count(), figures.real_time ? "" : ", without real-time priority", figures.cpu_share,
      figures.scans.dropped, figures.scans.taken + figures.scans.dropped, figures.camera_frames.dropped,
      figures.camera_frames.taken + figures.camera_frames.dropped);
}

std::string onboard_figures_json(const OnboardFigures& figures) {
  return fmt::format(R"({{
  "format": 1,
  "real_time": {},
  "control_steps": {},
  "control_period_ms": {{"p50": {:.1f}, "p99": {:.1f}, "p99_9": {:.1f}, "max": {:.1f}}},
  "cpu_share": {:.3f},
  "peak_memory_mb": {:.0f},
  "scans": {},
  "depth_images": {},
  "camera_frames": {},
  "datagrams": {{"sent": {}, "accepted": {}, "forged": {}, "stale": {}}}
}}
)",
                     figures.real_time, figures.control_periods.count(), period_ms(figures, 0.5),
                     period_ms(figures, 0.99), period_ms(figures, 0.999), period_ms(figures, 1), figures.cpu_share,
                     figures.peak_memory_mb, frame_counts_json(figures.scans), frame_counts_json(figures.depth_images),
                     frame_counts_json(figures.camera_frames), figures.radio.sent, figures.radio.accepted,
                     figures.radio.forged, figures.radio.stale);
}

}  // namespace myotis
