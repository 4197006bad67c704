#include "myotis/sim/sensors/modelled_detector.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// True scores rise from the first to the second as a box grows to kClearSizePx; false ones stay at the first.
constexpr double kDoubtfulScore = 0.55;
constexpr double kConfidentScore = 0.8;
constexpr double kClearSizePx = 60;
constexpr double kScoreSigma = 0.13;
/// This much fog leaves 1/e of the detections.
constexpr double kHazeLengthM = 3;
/// Of the frames that see a look-alike. Its boxes score as an artifact's do.
constexpr double kLookAlikeShare = 0.2;

Eigen::AlignedBox2d image_of(const Camera& camera) { return {Vec2::Zero(), Vec2(camera.width, camera.height)}; }

Eigen::AlignedBox2d outline_px(const PlacedArtifact& artifact, const Camera& camera, const Pose& T_camera_world) {
  const Pose T_camera_artifact = T_camera_world * artifact.T_world_artifact;
  Eigen::AlignedBox2d box;
  for (int i = 0; i < 8; ++i) {
    const Vec3 corner = T_camera_artifact * artifact.extent.corner(static_cast<Box::CornerType>(i));
    box.extend(camera.centre_px + camera.focal_px / std::max(corner.z(), 0.01) * corner.head<2>());
  }
  return box.intersection(image_of(camera));
}

/// 0 if the artifact's centre is hidden from `eye`, 1 in clear air, and in between through fog.
double visibility(const PlacedArtifact& artifact, const Vec3& eye, const Surroundings& surroundings, Time time) {
  constexpr double kSkinM = 0.03;
  const Vec3 to_centre = artifact.T_world_artifact * artifact.extent.center() - eye;
  const Vec3 direction = to_centre.normalized();
  const Pose T_artifact_world = artifact.T_world_artifact.inverse();
  const BoxCrossing own(artifact.extent, (T_artifact_world * eye).cast<float>(),
                        (T_artifact_world.linear() * direction).cast<float>(), static_cast<float>(to_centre.norm()));
  const auto within_m = [&](const Box& box) {
    return BoxCrossing(box, eye.cast<float>(), direction.cast<float>(), own.enter_m).length_m();
  };
  if (surroundings.world.cast(eye, direction, std::max(own.enter_m - kSkinM, 0.0))) return 0;
  if (std::ranges::any_of(surroundings.movers, [&](const MovingBox& mover) { return within_m(mover.at(time)) > 0; }))
    return 0;
  double fog_m = 0;
  for (const ScenarioHazard& hazard : surroundings.hazards.active()) {
    if (hazard.kind == ScenarioHazard::Kind::kFog) fog_m += within_m(hazard.extent);
  }
  return std::exp(-fog_m / kHazeLengthM);
}

}  // namespace

DetectionFrame ModelledDetector::detect(int index, const Camera& camera, const Surroundings& surroundings,
                                        const TimedPose& pose) {
  const Pose T_world_camera = pose.T_world_body * camera.T_body_camera;
  const Pose T_camera_world = T_world_camera.inverse();
  DetectionFrame frame{pose.time, index};
  const auto look_at = [&](const PlacedArtifact& artifact, double detection_share, double wrong_class_share) {
    const Vec3 centre = T_camera_world * (artifact.T_world_artifact * artifact.extent.center());
    if (centre.norm() > model_.max_range_m || !camera.project(centre)) return;
    const Eigen::AlignedBox2d box_px = outline_px(artifact, camera, T_camera_world);
    if (box_px.sizes().maxCoeff() < model_.min_length_px) return;
    if (random_.chance(detection_share * visibility(artifact, T_world_camera.translation(), surroundings, pose.time))) {
      frame.detections.push_back(detection_of(artifact.kind, box_px, camera, wrong_class_share));
    }
  };
  for (const PlacedArtifact& artifact : surroundings.artifacts) {
    look_at(artifact, model_.detection_share, model_.wrong_class_share);
  }
  for (const PlacedArtifact* thing :
       look_alikes_.near(T_world_camera.translation(), model_.max_range_m, surroundings.world)) {
    look_at(*thing, kLookAlikeShare, 0);
  }
  if (random_.chance(model_.false_box_share)) frame.detections.push_back(false_detection(camera));
  return frame;
}

Detection ModelledDetector::detection_of(ArtifactClass kind, const Eigen::AlignedBox2d& box_px, const Camera& camera,
                                         double wrong_class_share) {
  Detection detection{.kind = kind};
  for (const Vec2& corner : {box_px.min(), box_px.max()}) {
    const Vec2 error = random_.normal3(model_.edge_noise_share).head<2>().cwiseProduct(box_px.sizes());
    detection.box_px.extend(corner + error);
  }
  detection.box_px.clamp(image_of(camera));
  double clarity = std::min(box_px.sizes().maxCoeff() / kClearSizePx, 1.0);
  if (random_.chance(wrong_class_share)) {
    const std::size_t other = static_cast<std::size_t>(kind) + 1 + random_.index(kArtifactClassCount - 1);
    detection.kind = static_cast<ArtifactClass>(other % kArtifactClassCount);
    clarity /= 2;
  }
  detection.score = score_around(std::lerp(kDoubtfulScore, kConfidentScore, clarity));
  return detection;
}

Detection ModelledDetector::false_detection(const Camera& camera) {
  const Vec2 size{random_.uniform(10, 80), random_.uniform(10, 80)};
  const Vec2 corner{random_.uniform(0, camera.width - size.x()), random_.uniform(0, camera.height - size.y())};
  return {static_cast<ArtifactClass>(random_.index(kArtifactClassCount)),
          score_around(kDoubtfulScore),
          {corner, corner + size}};
}

double ModelledDetector::score_around(double mean) { return std::clamp(mean + random_.normal(kScoreSigma), 0.3, 0.99); }

}  // namespace myotis
