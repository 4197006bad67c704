#include "myotis/sim/camera/staged_views.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

constexpr int kStagedArtifacts = 7;
constexpr int kStagedClutter = 4;

/// Flat things are also found leaning on a wall, or hanging from it.
void stand_on_edge(PaintedShape& shape, Random& random) {
  const Eigen::AngleAxisf tilt(static_cast<float>(random.uniform(1.1, 1.6)), Vec3f::Unit(random.chance(0.5) ? 0 : 1));
  for (ShapePart& part : shape.parts) part.T_shape_part.prerotate(tilt);
  const Vec3f lift(0, 0, static_cast<float>(-shape.extent().min().z()));
  for (ShapePart& part : shape.parts) part.T_shape_part.pretranslate(lift);
}

}  // namespace

StagedViews::StagedViews(const World& world, std::vector<Camera> cameras, const Vec3& start, std::uint64_t seed)
    : world_(world), cameras_(std::move(cameras)), random_(seed), renderer_(seed, Random(seed, 1)), position_(start) {}

LabelledImage StagedViews::next() {
  wander();
  CameraShot shot = aim();
  std::vector<Prop> props;
  std::vector<ArtifactClass> kinds;
  for (int i = 0; i < kStagedArtifacts; ++i) {
    const auto kind = static_cast<ArtifactClass>(random_.index(kArtifactClassCount));
    PaintedShape shape = artifact_shape(kind);
    if ((kind == ArtifactClass::kVent || kind == ArtifactClass::kRope) && random_.chance(0.25)) {
      stand_on_edge(shape, random_);
    }
    if (std::optional<Prop> prop = set_down(std::move(shape), shot, props)) {
      props.push_back(std::move(*prop));
      kinds.push_back(kind);
    }
  }
  for (int i = 0; i < kStagedClutter; ++i) {
    if (std::optional<Prop> prop = set_down(clutter_shape(random_), shot, props)) props.push_back(std::move(*prop));
  }
  shot.props = props;
  RenderedImage rendered = renderer_.render(world_, shot);
  LabelledImage image{std::move(rendered.pixels)};
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    if (!rendered.boxes_px[i].isEmpty()) image.labels.push_back({kinds[i], 1, rendered.boxes_px[i]});
  }
  return image;
}

void StagedViews::wander() {
  constexpr int kTries = 40;
  constexpr double kStepM = 1.5;
  constexpr double kClearanceM = 0.5;
  for (int attempt = 0; attempt < kTries; ++attempt) {
    const double course = course_ + random_.normal(0.2 + 0.08 * attempt);
    Vec3 next = position_ + kStepM * Vec3(std::cos(course), std::sin(course), 0);
    const std::optional<double> height_m = world_.cast(next, -Vec3::UnitZ(), Canvas::kReachM);
    if (!height_m) continue;
    next.z() += random_.uniform(0.6, 3) - *height_m;
    if (!world_.in_sight(position_, next) || world_.clearance(next, kClearanceM) < kClearanceM) continue;
    position_ = next;
    course_ = course;
    return;
  }
}

CameraShot StagedViews::aim() {
  constexpr double kExposureS = ImageSensor::kExposureS;
  // A camera that looks up sees no floor, so it gets fewer turns.
  const auto looks_up = [](const Camera& camera) { return camera.T_body_camera(2, 2) > 0.7; };
  CameraShot shot{cameras_[random_.index(cameras_.size())]};
  if (looks_up(shot.camera)) shot.camera = cameras_[random_.index(cameras_.size())];
  const Quat tilt = exp_rotation(random_.normal3(0.12));
  const Quat heading = exp_rotation({0, 0, course_ + random_.normal(0.8)});
  shot.T_world_camera = make_pose(position_, heading * tilt) * shot.camera.T_body_camera;
  const Vec3 velocity = random_.normal3(1.3);
  shot.T_opened_closed = make_pose(kExposureS * velocity, exp_rotation(kExposureS * random_.normal3(0.6)));
  if (random_.chance(0.1)) {
    const Vec3 reach = Vec3::Constant(random_.uniform(1, 6));
    shot.hazes.push_back({{position_ - reach, position_ + reach}, static_cast<float>(random_.uniform(3, 12))});
  }
  return shot;
}

std::optional<Prop> StagedViews::set_down(PaintedShape shape, const CameraShot& shot, const std::vector<Prop>& others) {
  constexpr int kTries = 60;
  constexpr double kFarthestM = 15;
  constexpr double kShortestPx = 7;
  const Vec3 size = shape.extent().sizes();
  const double reach_m = std::min(kFarthestM, shot.camera.focal_px * size.maxCoeff() / kShortestPx);
  // Most pixels show the nearest floor, which would leave few things far away.
  const double nearest_m = random_.uniform(0, reach_m);
  for (int attempt = 0; attempt < kTries; ++attempt) {
    const Vec2 pixel{random_.uniform(0, shot.camera.width), random_.uniform(0, shot.camera.height)};
    const Vec3 ray = shot.T_world_camera.linear() * shot.camera.unproject(pixel).normalized();
    const std::optional<double> range_m = world_.cast(position_, ray, reach_m);
    if (!range_m || *range_m < nearest_m * (kTries - attempt) / kTries) continue;
    Vec3 place = position_ + (*range_m - 0.05) * ray;
    const std::optional<double> drop_m = world_.cast(place, -Vec3::UnitZ(), 0.15);
    if (!drop_m) continue;
    place.z() -= *drop_m;
    const double radius_m = size.head<2>().maxCoeff() / 2;
    const auto touches = [&](const Prop& other) {
      return (other.centre() - place).norm() < radius_m + other.extent.diagonal().norm() / 2;
    };
    if (std::ranges::any_of(others, touches)) continue;
    if (world_.clearance(place + Vec3(0, 0, radius_m + 0.05), radius_m) < 0.9 * radius_m) continue;
    return Prop(std::move(shape), level_pose(place, random_.uniform(-kPi, kPi)));
  }
  return std::nullopt;
}

}  // namespace myotis
