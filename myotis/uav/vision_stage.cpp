#include "myotis/uav/vision_stage.h"

#include "myotis/vision/pictures.h"

namespace myotis {

void VisionStage::step(Time now) {
  while (const std::optional<CameraImage> image = mail_.images.take(now)) {
    // Passing nothing on makes the camera count as silent.
    if (!fits_its_camera(*image)) continue;
    if (!detector_) detector_.emplace(config_.network ? *config_.network : built_in_network(), config_.settings.vision);
    PicturedFrame seen{{image->time, image->camera, detector_->detect(image->pixels)}};
    for (const Detection& detection : seen.frame.detections) {
      seen.pictures.push_back(picture_around(detection.box_px, image->pixels));
      mail_.sharp_pictures.post(now, {seen.pictures.back(), sharp_picture_around(detection.box_px, image->pixels)});
    }
    take_wanted_shots(now, *image);
    mail_.detections.post(now + latency_, std::move(seen));
  }
}

void VisionStage::take_wanted_shots(Time now, const CameraImage& image) {
  while (const std::optional<PhotoShot> shot = mail_.shots_wanted.take(now)) wanted_.emplace(shot->camera, *shot);
  while (auto shot = wanted_.extract(image.camera)) {
    shot.mapped().picture = photo_of(image.pixels);
    mail_.shots_taken.post(now + latency_, std::move(shot.mapped()));
  }
}

bool VisionStage::fits_its_camera(const CameraImage& image) const {
  if (image.camera < 0 || image.camera >= std::ssize(config_.rig.colour_cameras)) return false;
  const Camera& camera = config_.rig.colour_cameras[image.camera];
  return image.pixels.well_formed() && image.pixels.width == camera.width && image.pixels.height == camera.height;
}

}  // namespace myotis
