#pragma once

#include <vector>

#include "myotis/artifacts/hypothesis_filter.h"
#include "myotis/core/random.h"
#include "myotis/core/rig.h"

namespace myotis {

/// A corridor along x, 4 m wide and 3 m high, seen through the modelled detector. Boxes are placed by map rays alone,
/// and the map has its surfaces 0.1 m too near and lacks the artifacts that are lower than two of its cells.
class CorridorScene {
 public:
  struct Artifact {
    ArtifactClass kind;
    /// Where it rests on the floor.
    Vec3 position;
    /// Of the images that show it. A look-alike has 0.2.
    double box_share = 0.7;
  };

  CorridorScene(std::vector<Artifact> artifacts, std::uint64_t seed)
      : artifacts_(std::move(artifacts)), random_(seed) {}

  /// Flies at 1.5 m above the floor from one x to another, with four cameras at 5 Hz.
  void fly(double from_x, double to_x, double duration_s) {
    for (int step = 0; step < 5 * duration_s; ++step) {
      const double x = std::lerp(from_x, to_x, step / (5 * duration_s));
      const Pose T_world_body = level_pose({x, 0, 1.5}, to_x < from_x ? kPi : 0);
      now += duration_of(0.2);
      for (const Camera& camera : rig_.colour_cameras) look(camera, T_world_body);
    }
  }

  HypothesisFilter filter;
  Time now;
  int false_boxes = 0;

 private:
  static Box body_of(const Artifact& artifact) {
    const Vec3 size = size_of(artifact.kind);
    const Vec3 corner = artifact.position - Vec3(size.x(), size.y(), 0) / 2;
    return {corner, corner + size};
  }

  std::optional<Vec3> raycast(const Vec3& origin, const Vec3& direction) const {
    const double to_wall_m = (std::copysign(1.9, direction.y()) - origin.y()) / direction.y();
    const double to_floor_m = (1.5 + std::copysign(1.4, direction.z()) - origin.z()) / direction.z();
    double range_m = std::min(to_wall_m, to_floor_m);
    for (const Artifact& artifact : artifacts_) {
      if (size_of(artifact.kind).z() < 0.4) continue;
      const Eigen::Array3d low = ((body_of(artifact).min() - origin).array() - 0.1) / direction.array();
      const Eigen::Array3d high = ((body_of(artifact).max() - origin).array() + 0.1) / direction.array();
      const double enter_m = low.min(high).maxCoeff();
      if (enter_m > 0 && enter_m < low.max(high).minCoeff()) range_m = std::min(range_m, enter_m);
    }
    if (!(range_m < 20)) return std::nullopt;
    return origin + range_m * direction;
  }

  void look(const Camera& camera, const Pose& T_world_body) {
    std::vector<LocatedDetection> located;
    const MapRaycast map = std::bind_front(&CorridorScene::raycast, this);
    const auto add = [&](const std::optional<Detection>& detection) {
      if (!detection) return;
      if (const auto found = locate_detection(*detection, camera, T_world_body, {}, map)) located.push_back(*found);
    };
    for (const Artifact& artifact : artifacts_) add(detect(artifact, camera, T_world_body));
    if (random_.chance(0.01)) add(false_box(camera));
    const CameraView view{camera, T_world_body, [&](const Vec3& eye, const Vec3& place) {
                            const auto hit = raycast(eye, (place - eye).normalized());
                            return !hit || (*hit - eye).norm() > (place - eye).norm();
                          }};
    filter.update(now, located, &view);
  }

  std::optional<Detection> detect(const Artifact& artifact, const Camera& camera, const Pose& T_world_body) {
    if ((artifact.position - T_world_body.translation()).norm() > 15) return std::nullopt;
    const Box body = body_of(artifact);
    // Another artifact may hide it.
    const Vec3 to_centre = body.center() - T_world_body.translation();
    const auto hit = raycast(T_world_body.translation(), to_centre.normalized());
    if (hit && hit->z() > 0.11 && body.exteriorDistance(*hit) > 0.2) return std::nullopt;
    const Pose T_camera_world = (T_world_body * camera.T_body_camera).inverse();
    Eigen::AlignedBox2d box;
    for (int i = 0; i < 8; ++i) {
      const auto pixel = camera.project(T_camera_world * body.corner(static_cast<Box::CornerType>(i)));
      if (!pixel) return std::nullopt;
      box.extend(*pixel);
    }
    if (box.sizes().maxCoeff() < 10 || !random_.chance(artifact.box_share)) return std::nullopt;
    const auto noise = [&] { return Vec2(0.1 * box.sizes().cwiseProduct(random_.normal3().head<2>())); };
    const std::size_t shift = random_.chance(0.1) ? 1 + random_.index(kArtifactClassCount - 1) : 0;
    return Detection{
        static_cast<ArtifactClass>((static_cast<std::size_t>(artifact.kind) + shift) % kArtifactClassCount),
        score(std::min(0.8, 0.55 + box.sizes().maxCoeff() / 240)),
        {Vec2(box.min() + noise()), Vec2(box.max() + noise())}};
  }

  Detection false_box(const Camera& camera) {
    ++false_boxes;
    const Vec2 size{random_.uniform(10, 80), random_.uniform(10, 80)};
    const Vec2 corner{random_.uniform(0, camera.width - size.x()), random_.uniform(0, camera.height - size.y())};
    return {static_cast<ArtifactClass>(random_.index(kArtifactClassCount)), score(0.55), {corner, Vec2(corner + size)}};
  }

  double score(double mean) { return std::clamp(mean + random_.normal(0.13), 0.3, 0.99); }

  std::vector<Artifact> artifacts_;
  Random random_;
  Rig rig_ = Rig::x500();
};

}  // namespace myotis
