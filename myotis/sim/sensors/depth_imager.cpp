#include "myotis/sim/sensors/depth_imager.h"

namespace myotis {

DepthImager::DepthImager(int index, const Camera& camera, const DepthModel& model, Random random,
                         const RangeFlaws& flaws)
    : index_(index),
      camera_(camera),
      range_finder_({.min_range_m = static_cast<float>(model.min_range_m),
                     .max_range_m = static_cast<float>(model.max_range_m),
                     .noise_share = static_cast<float>(model.noise_share)},
                    flaws, random) {
  constexpr int kSide = 4;
  for (int top = 0; top < camera.height; top += kSide) {
    for (int left = 0; left < camera.width; left += kSide) {
      Tile& tile = tiles_.emplace_back();
      for (int lane = 0; lane < RayPacket::kSize; ++lane) {
        const int x = std::min(left + lane % kSide, camera.width - 1);
        const int y = std::min(top + lane / kSide, camera.height - 1);
        const Vec3f direction = camera.unproject({x + 0.5, y + 0.5}).normalized().cast<float>();
        for (int axis = 0; axis < 3; ++axis) tile.direction[axis][lane] = direction[axis];
        tile.pixel[lane] = y * camera.width + x;
        flaws.airframe.cast(camera.T_body_camera.translation(),
                            camera.T_body_camera.linear() * direction.cast<double>(), lane, tile.airframe);
      }
    }
  }
}

DepthImage DepthImager::capture(const Surroundings& surroundings, const TimedPose& pose) {
  const Eigen::Isometry3f T_world_camera = (pose.T_world_body * camera_.T_body_camera).cast<float>();
  range_finder_.prepare(surroundings, pose.T_world_body.translation());
  DepthImage image{pose.time, index_, std::vector<float>(camera_.width * camera_.height)};
  RayPacket rays;
  for (int axis = 0; axis < 3; ++axis) rays.origin[axis].setConstant(T_world_camera(axis, 3));
  for (const auto& [direction, pixel, airframe] : tiles_) {
    for (int axis = 0; axis < 3; ++axis) {
      rays.direction[axis] = T_world_camera(axis, 0) * direction[0] + T_world_camera(axis, 1) * direction[1] +
                             T_world_camera(axis, 2) * direction[2];
    }
    range_finder_.measure(rays, pose.time, airframe.any() ? &airframe : nullptr);
    for (int lane = 0; lane < RayPacket::kSize; ++lane)
      image.depth_m[pixel[lane]] = rays.range_m[lane] * direction[2][lane];
  }
  return image;
}

}  // namespace myotis
