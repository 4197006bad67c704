#include "myotis/uav/operator_feed.h"

namespace myotis {

OperatorFeed::OperatorFeed(const UavConfig& config, Mailboxes& mail, NetworkNode& network)
    : mail_(mail),
      network_(network),
      surveyor_(config.settings.walls),
      desk_(config.id, static_cast<int>(config.rig.colour_cameras.size())) {}

void OperatorFeed::update(Time now, const WallSurveyor::View& maps, std::span<const Hypothesis> shared, bool finished) {
  while (const std::optional<SharpPicture> picture = mail_.sharp_pictures.take(Time::max())) desk_.keep(*picture);
  for (const Hypothesis& hypothesis : shared) desk_.note(hypothesis);
  if (finished) return surveyor_.finish(now, maps, network_);
  surveyor_.update(now, maps, network_);
}

void OperatorFeed::answer_requests(Time now, bool cameras_on) {
  while (const std::optional<PhotoShot> shot = mail_.shots_taken.take(now)) desk_.deliver(now, *shot, network_);
  for (const PhotoShot& shot : desk_.answer_requests(now, cameras_on, network_)) mail_.shots_wanted.post(now, shot);
}

}  // namespace myotis
