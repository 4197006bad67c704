#pragma once

#include <span>
#include <vector>

#include "myotis/sim/camera/clutter.h"
#include "myotis/sim/camera/develop.h"
#include "myotis/sim/camera/materials.h"

namespace myotis {

/// What a colour camera is pointed at, and how it moves.
struct CameraShot {
  /// Without distortion.
  Camera camera;
  Pose T_world_camera = Pose::Identity();
  /// The camera's motion while its shutter is open.
  Pose T_opened_closed = Pose::Identity();
  std::span<const Prop> props;
  std::vector<Haze> hazes;
};

struct RenderedImage {
  RgbImage pixels;
  /// Around what shows of each of the shot's props; empty for those that do not.
  std::vector<Eigen::AlignedBox2d> boxes_px;
};

/// Makes a colour camera's images of one world by casting rays.
class Renderer {
 public:
  /// `looks_seed` decides the world's textures and clutter.
  Renderer(std::uint64_t looks_seed, Random noise) : materials_(looks_seed), clutter_(looks_seed), sensor_(noise) {}

  RenderedImage render(const World& world, const CameraShot& shot);

 private:
  Materials materials_;
  Clutter clutter_;
  ImageSensor sensor_;
  Canvas canvas_;
};

}  // namespace myotis
