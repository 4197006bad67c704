#include "myotis/uav/slam_stage.h"

namespace myotis {

bool SlamStage::step(Time now) {
  if (!pace_.due(now)) return false;
  const bool anchor_added = read_mail(now);
  const bool changed = slam_.step(now) || anchor_added;
  post(now, changed);
  return changed;
}

void SlamStage::catch_up(Time now) {
  read_mail(Time::max());
  track_.finish();
  slam_.catch_up();
  post(now, true);
}

bool SlamStage::read_mail(Time now) {
  bool anchor_added = false;
  while (const std::optional<OdometryStep> step = mail_.odometry_steps.take(now)) {
    track_.add_to_path(step->in_map);
    if (step->keyframe) anchor_added |= track_.add(*step->keyframe);
  }
  while (const std::optional<RadioDelivery> delivery = mail_.documents_heard.take(now)) {
    for (const Document& document : delivery->documents) slam_.receive(document);
    if (delivery->flight_is_over) track_.finish();
  }
  return anchor_added;
}

void SlamStage::post(Time now, bool anchors_changed) {
  // Neither may be lost, so each waits for room.
  anchors_due_ |= anchors_changed;
  if (anchors_due_ && !mail_.anchors.is_full()) {
    mail_.anchors.post(now, track_.anchors());
    anchors_due_ = false;
  }
  if (mail_.documents_to_send.is_full()) return;
  if (std::vector<Document> documents = slam_.take_documents(); !documents.empty()) {
    mail_.documents_to_send.post(now, std::move(documents));
  }
}

}  // namespace myotis
