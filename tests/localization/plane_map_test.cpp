#include "myotis/localization/plane_map.h"

#include <gtest/gtest.h>

#include "myotis/localization/degeneracy.h"
#include "myotis/localization/revisit.h"
#include "tests/localization/test_flight.h"

namespace myotis {
namespace {

/// What is seen in random directions from `origin`, as if it were seen from `origin + error`.
PlacedScan look_around(const BoxRoom& room, const Vec3& origin, Random& random, const Vec3& error = Vec3::Zero()) {
  PlacedScan scan{origin + error};
  for (int i = 0; i < 2000; ++i) {
    const Vec3 ray = random.direction();
    scan.points.emplace_back((ray * (room.range_along(origin, ray) + random.normal(0.03))).cast<float>());
  }
  return scan;
}

TEST(PlaneMap, KeepsTheFacesOfAThinWallApartFarFromTheOrigin) {
  const Vec3 far(3000.2, -2000, 100);
  const BoxRoom room{Box(Vec3(-4, -3, -2), Vec3(4, 3, 2)).translated(far),
                     {Box(Vec3(-0.03, -3, -2), Vec3(0.03, 3, 2)).translated(far)}};
  Random random(1);
  PlaneMap map(1, 0.03);
  for (const double side : {-1, 1}) {
    for (int i = 0; i < 30; ++i) map.insert(look_around(room, far + Vec3(2 * side, 0, 0), random));
  }
  for (const double side : {-1, 1}) {
    double sum_m = 0;
    int count = 0;
    for (const PlaneMatch& match : map.match(look_around(room, far + Vec3(side, 0, 0), random), PlaneAge::kAny)) {
      if (side * match.normal.x() < 0.9) continue;
      sum_m += match.distance_m;
      ++count;
    }
    ASSERT_GT(count, 400);
    EXPECT_NEAR(sum_m / count, 0, 0.005);
  }
}

TEST(PlaneMap, ForgetsStrayPoints) {
  Random random(1);
  PlaneMap map(1, 0.03);
  map.insert(look_around({Box(Vec3::Constant(-40), Vec3::Constant(40))}, Vec3::Zero(), random));
  const std::size_t bytes = map.bytes();
  for (int i = 0; i < 200; ++i) map.insert({});
  EXPECT_LT(map.bytes(), bytes / 2);
}

TEST(Revisit, FindsTheDriftAgainstTheOldMapOnly) {
  const BoxRoom room{Box(Vec3(-4, -3, -2), Vec3(5, 3, 2))};
  const Vec3 drift(0.25, -0.2, 0.15);
  Random random(1);
  PlaneMap map(1, 0.03);
  for (int i = 0; i < 30; ++i) map.insert(look_around(room, Vec3::Zero(), random));
  EXPECT_FALSE(offset_to_old_map(look_around(room, Vec3::Zero(), random, drift), map));

  for (int i = 0; i < 300; ++i) map.insert({});
  EXPECT_FALSE(offset_to_old_map(look_around(room, Vec3::Zero(), random), map));

  for (int i = 0; i < 10; ++i) map.insert(look_around(room, Vec3::Zero(), random, drift));
  const auto offset = offset_to_old_map(look_around(room, Vec3::Zero(), random, drift), map);
  ASSERT_TRUE(offset);
  EXPECT_LT((offset->tail<3>() + drift).norm(), 0.02);
}

TEST(Degeneracy, TakesTheClimbAndTheTurnOutOfARoundShaft) {
  const Vec3 axis_from_body(0.4, 0, 0);
  const SurfacePatch patch{.tilt_sigma = 0.03F, .proven = true};
  Random random(1);
  std::vector<PatchConstraint> constraints;
  PoseMatrix slow_information = PoseMatrix::Zero();
  for (int i = 0; i < 2000; ++i) {
    const Vec3 outward = exp_rotation({0, 0, random.uniform(-kPi, kPi)}) * Vec3::UnitX();
    const Vec3 normal = (random.normal3(patch.tilt_sigma) - outward).normalized();
    const Vec3 arm = axis_from_body + outward + Vec3(0, 0, random.uniform(-1, 1));
    constraints.push_back({{arm, normal, 0, 1}, &patch, true});
    PoseCorrection gradient;
    gradient << arm.cross(normal), normal;
    slow_information += gradient * gradient.transpose();
  }
  EXPECT_TRUE(NormalEquations(constraints).information().isApprox(slow_information));

  const std::vector<Vec3> degenerate = remove_false_constraints(constraints);
  ASSERT_EQ(degenerate.size(), 1U);
  EXPECT_GT(std::abs(degenerate[0].z()), 0.999);
  const PoseMatrix left = NormalEquations(constraints).information();
  const auto share_left = [&](const PoseCorrection& motion) {
    return motion.dot(left * motion) / motion.dot(slow_information * motion);
  };
  EXPECT_LT(share_left({0, 0, 0, 0, 0, 1}), 0.02);
  EXPECT_LT(share_left({0, 0, 1, 0, -0.4, 0}), 0.02);
  EXPECT_GT(share_left({0, 0, 0, 1, 0, 0}), 0.98);
}

}  // namespace
}  // namespace myotis
