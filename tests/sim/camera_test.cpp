#include <gtest/gtest.h>

#include "myotis/sim/camera/colour_imager.h"
#include "myotis/sim/camera/draw_rock.h"
#include "myotis/sim/camera/staged_views.h"
#include "myotis/sim/generate/generate.h"
#include "myotis/vision/artifact_detector.h"
#include "tests/sim/test_worlds.h"

namespace myotis {
namespace {

/// Looks along x from a metre above the test room's floor.
CameraShot shot_along_x(double x = 0) {
  const Camera camera = Camera::looking(0, 0, 384, 288, radians(90));
  return {camera, level_pose({x, 0, 1}, 0) * camera.T_body_camera};
}

Eigen::ArrayXd levels_of(const RgbImage& image) {
  return Eigen::Map<const Eigen::Array<std::uint8_t, -1, 1>>(image.bytes.data(), std::ssize(image.bytes))
      .cast<double>();
}

double overlap_of(const Eigen::AlignedBox2d& a, const Eigen::AlignedBox2d& b) {
  const double common = a.intersects(b) ? a.intersection(b).volume() : 0;
  return common / (a.volume() + b.volume() - common);
}

TEST(Cameras, ArtifactsLookAsLargeAsTheirClass) {
  for (std::size_t i = 0; i < kArtifactClassCount; ++i) {
    const auto kind = static_cast<ArtifactClass>(i);
    const Box extent = artifact_shape(kind).extent();
    EXPECT_LT((extent.sizes() - size_of(kind)).cwiseAbs().maxCoeff(), 0.02) << name_of(kind);
    EXPECT_NEAR(extent.min().z(), 0, 0.01) << name_of(kind);
  }
}

TEST(Cameras, TheCoarseGridMatchesARayThroughEveryPixel) {
  const World world = world_of_boxes({test_room(), {Vec3(3, -1, 0), Vec3(4, 0.3, 2)}});
  const CameraShot shot = shot_along_x();
  Canvas canvas{shot.camera, shot.T_world_camera};
  draw_rock(world, Materials(1), {}, canvas);
  Eigen::ArrayXXd errors(288, 384);
  for (int y = 0; y < 288; ++y) {
    for (int x = 0; x < 384; ++x) {
      const Vec3 ray = shot.T_world_camera.linear() * shot.camera.unproject({x + 0.5, y + 0.5}).normalized();
      errors(y, x) = std::abs(canvas.range_m(y, x) / world.cast({0, 0, 1}, ray, 40).value() - 1);
    }
  }
  EXPECT_LT(errors.maxCoeff(), 0.2);
  EXPECT_LT(errors.mean(), 0.001);
}

TEST(Cameras, ABoxHoldsWhatShowsOfAProp) {
  World world = world_of_boxes({test_room(), {Vec3(3, 0.5, 0), Vec3(3.1, 3, 2)}});
  world.add_stand_ins(mesh_of_box({Vec3(1, -1, 0), Vec3(1.1, 1, 2)}));
  const auto cube_at = [](const Vec3& place) {
    return Prop(artifact_shape(ArtifactClass::kCube), level_pose(place, 0));
  };
  const std::vector props{cube_at({2.1, 0, 0.9}), cube_at({4, 2, 0.9}), cube_at({-2, 0, 0.9}), cube_at({4, 0, 0.9})};
  CameraShot shot = shot_along_x();
  shot.props = props;
  const auto boxes = Renderer(1, Random(1)).render(world, shot).boxes_px;
  EXPECT_GT(overlap_of(boxes[0], {Vec2(192 - 9.6, 144 - 9.6), Vec2(192 + 9.6, 144 + 9.6)}), 0.95);
  EXPECT_TRUE(boxes[1].isEmpty()) << "behind a wall";
  EXPECT_TRUE(boxes[2].isEmpty()) << "behind the camera";
  EXPECT_TRUE(boxes[3].isEmpty()) << "behind the first";
}

TEST(Cameras, LampsFadeAndMotionAndHazeBlur) {
  const World world = world_of_boxes({test_room()});
  const auto levels = [&](const CameraShot& shot) {
    return levels_of(Renderer(1, Random(1)).render(world, shot).pixels);
  };
  const auto detail = [](const Eigen::ArrayXd& all) {
    return (all.head(all.size() - 9) - all.tail(all.size() - 9)).square().mean();
  };
  const Eigen::ArrayXd near = levels(shot_along_x(8.5));
  EXPECT_TRUE((near == levels(shot_along_x(8.5))).all());
  EXPECT_GT(near.head(near.size() / 2).mean(), 1.5 * levels(shot_along_x(-2)).head(near.size() / 2).mean());
  CameraShot turning = shot_along_x(8.5);
  turning.T_opened_closed = make_pose(Vec3::Zero(), exp_rotation({0.04, 0.04, 0}));
  EXPECT_LT(detail(levels(turning)), 0.9 * detail(near));
  CameraShot foggy = shot_along_x(8.5);
  foggy.hazes = {{test_room(), 1}};
  EXPECT_LT(detail(levels(foggy)), 0.9 * detail(near));
}

TEST(Cameras, AnArtifactWithItsOwnMeshTakesItsClassesColours) {
  const World world = world_of_boxes({test_room()});
  const Box extent(Vec3::Constant(-0.3), Vec3::Constant(0.3));
  const std::vector<Scenario::Artifact> artifacts{{.kind = ArtifactClass::kRope, .mesh = mesh_of_box(extent)}};
  const std::vector<PlacedArtifact> placed{{ArtifactClass::kRope, level_pose({2, 0, 1}, 0), extent}};
  const Hazards hazards({});
  const std::vector<TimedPose> track{{time_at(0), level_pose({0, 0, 1}, 0)}, {time_at(1), level_pose({0, 0, 1}, 0)}};
  const CameraImage image =
      ColourImager(artifacts, 1, Random(1)).capture(0, shot_along_x().camera, {world, placed, hazards}, track);
  const std::size_t near_its_corner = std::size_t{3} * ((144 - 30) * 384 + 192 - 30);
  EXPECT_GT(image.pixels.bytes[near_its_corner + 2], 2 * image.pixels.bytes[near_its_corner]);
}

TEST(Cameras, TheBuiltInNetworkFindsEveryClassInAWorldThatItHasNotSeen) {
  const GeneratedWorld generated = generate_world(WorldKind::kMixed, 7, 60);
  World world;
  world.add(generated.mesh);
  StagedViews views(world, Rig::x500().colour_cameras, generated.starts[0], 7);
  ArtifactDetector detector(built_in_network(), {.min_score = 0.5});
  Eigen::Array<double, kArtifactClassCount, 1> shown = decltype(shown)::Zero();
  auto found = shown;
  std::size_t boxes = 0;
  for (int i = 0; i < 80; ++i) {
    const LabelledImage image = views.next();
    const std::vector<Detection> detections = detector.detect(image.pixels);
    boxes += detections.size();
    for (const Detection& label : image.labels) {
      if (label.box_px.sizes().maxCoeff() < 10) continue;
      ++shown[static_cast<int>(label.kind)];
      found[static_cast<int>(label.kind)] += std::ranges::any_of(detections, [&](const Detection& detection) {
        return detection.kind == label.kind && overlap_of(detection.box_px, label.box_px) >= 0.5;
      });
    }
  }
  EXPECT_GT(shown.minCoeff(), 10);
  EXPECT_GT((found / shown).minCoeff(), 0.55) << found / shown;
  EXPECT_GT(found.sum() / shown.sum(), 0.75);
  EXPECT_GT(found.sum() / static_cast<double>(boxes), 0.8);
}

}  // namespace
}  // namespace myotis
