#include "myotis/onboard/sensor_loops.h"

namespace myotis {

FrameCounts total_of(const std::vector<FramePacer>& pacers) {
  FrameCounts total;
  for (const FramePacer& pacer : pacers) {
    total.taken += pacer.counts().taken;
    total.dropped += pacer.counts().dropped;
  }
  return total;
}

void LocalizationLoop::step() {
  constexpr double kSweepStepS = 0.01;
  if (shared_.finished()) return;
  std::optional<LidarScan> scan = shared_.links.sensors->take_scan(shared_.config.sweep_s);
  const Time now = shared_.clock.now();
  if (scan && is_timely(scan->end, now)) {
    if (const double steps = std::round(seconds(scan->end - scan->start) / kSweepStepS); !tally_ && steps > 0) {
      tally_.emplace(duration_of(steps * kSweepStepS));
    }
    if (tally_) tally_->took(scan->end, now);
    shared_.log.offer(*scan);
    shared_.stages.mail.scans.post(now, std::move(*scan));
  }
  shared_.stages.localization.step(now);
}

void VisionLoop::step() {
  for (int camera = 0; camera < std::ssize(pacers_) && !shared_.finished(); ++camera) {
    if (const Time now = shared_.clock.now(); pacers_[camera].wants_one(now)) look_through(camera, now);
  }
}

void VisionLoop::look_through(int camera, Time now) {
  SensorSubscriber& sensors = *shared_.links.sensors;
  Mailboxes& mail = shared_.stages.mail;
  std::optional<DetectionFrame> boxes;
  while (std::optional<DetectionFrame> newer = sensors.take_detections(camera)) boxes = std::move(newer);
  if (boxes && is_timely(boxes->time, now)) {
    pacers_[camera].took(boxes->time, now);
    const Time taken = boxes->time;
    mail.detections.post(taken, {std::move(*boxes)});
  }
  if (std::optional<CameraImage> image = sensors.take_image(camera); image && is_timely(image->time, now)) {
    pacers_[camera].took(image->time, now);
    const Camera& calibrated = shared_.stages.config.rig.colour_cameras[camera];
    if (image->pixels.width != calibrated.width || image->pixels.height != calibrated.height) return;
    shared_.log.offer(*image);
    mail.images.post(now, std::move(*image));
    shared_.stages.vision.step(now);
  }
}

}  // namespace myotis
