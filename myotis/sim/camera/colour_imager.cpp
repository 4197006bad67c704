#include "myotis/sim/camera/colour_imager.h"

namespace myotis {
namespace {

/// This much leaves 1/e of what lies behind.
constexpr float kFogLengthM = 3;
constexpr float kDustLengthM = 10;

/// An artifact with a mesh of its own takes the colours of its class's shape, stretched to its size.
Prop prop_of_artifact(const PlacedArtifact& placed, const Mesh& mesh) {
  PaintedShape shape = artifact_shape(placed.kind);
  if (mesh.triangles.empty()) {
    return {std::move(shape), placed.T_world_artifact * Eigen::Translation3d(0, 0, placed.extent.min().z())};
  }
  const Box own = shape.extent();
  const Vec3f stretch = placed.extent.sizes().cwiseMax(1e-3).cwiseQuotient(own.sizes()).cast<float>();
  for (ShapePart& part : shape.parts) {
    part.T_shape_part.pretranslate(Vec3f(-own.center().cast<float>()))
        .prescale(stretch)
        .pretranslate(Vec3f(placed.extent.center().cast<float>()));
  }
  Prop prop(std::move(shape), placed.T_world_artifact);
  const auto solid = std::make_shared<World>();
  solid->add(mesh);
  prop.mesh = solid;
  return prop;
}

Prop prop_of_mover(const Box& box) {
  PaintedShape shape;
  shape.add(ShapePart::Form::kBox, Vec3f::Zero(), box.sizes().cast<float>(), {LinearRgb::Constant(0.08F)});
  Prop prop(std::move(shape), level_pose(box.center(), 0));
  prop.at_rest = false;
  return prop;
}

}  // namespace

CameraImage ColourImager::capture(int index, const Camera& camera, const Surroundings& surroundings,
                                  std::span<const TimedPose> track) {
  const TimedPose& closed = track.back();
  for (std::size_t i = props_.size(); i < artifacts_.size(); ++i) {
    props_.push_back(prop_of_artifact(surroundings.artifacts[i], artifacts_[i].mesh));
  }
  props_.erase(props_.begin() + std::ssize(artifacts_), props_.end());
  for (const MovingBox& mover : surroundings.movers) props_.push_back(prop_of_mover(mover.at(closed.time)));

  CameraShot shot{.camera = camera, .T_world_camera = closed.T_world_body * camera.T_body_camera, .props = props_};
  const TimedPose& before = track.end()[-2];
  const Pose opened = interpolate(closed.T_world_body, before.T_world_body,
                                  ImageSensor::kExposureS / seconds(closed.time - before.time));
  shot.T_opened_closed = (opened * camera.T_body_camera).inverse() * shot.T_world_camera;
  for (const ScenarioHazard& hazard : surroundings.hazards.active()) {
    if (hazard.kind == ScenarioHazard::Kind::kFog) shot.hazes.push_back({hazard.extent, kFogLengthM});
    if (hazard.kind == ScenarioHazard::Kind::kDust) shot.hazes.push_back({hazard.extent, kDustLengthM});
  }
  return {closed.time, index, renderer_.render(surroundings.world, shot).pixels};
}

}  // namespace myotis
