#include <gtest/gtest.h>

#include "myotis/core/random.h"
#include "myotis/registration/point_to_plane.h"
#include "myotis/registration/rotations.h"

namespace myotis {
namespace {

TEST(NormalEquations, OneStepUndoesASmallMotionAndAPriorHoldsWhatPlanesLeaveOpen) {
  Random random(1);
  const PoseCorrection motion(0.001, -0.002, 0.003, 0, 0.02, -0.01);
  const Pose moved = corrected(Pose::Identity(), motion);
  NormalEquations equations;
  for (int i = 0; i < 200; ++i) {
    const Vec3 point = random.normal3(5);
    const Vec3 normal = Vec3(0, random.normal(), random.normal()).normalized();
    equations.add({point, normal, normal.dot(moved * point - point), 1e4});
  }
  equations.add_prior(inverse_of(pose_covariance(1, 0.5)), 0.3 * PoseCorrection::Unit(3));
  const PoseStep step = equations.solve();
  EXPECT_LT((step.correction + motion + 0.3 * PoseCorrection::Unit(3)).norm(), 1e-4);
  EXPECT_NEAR(position_sigma_m(step.covariance), 0.5, 1e-6);
  EXPECT_TRUE(correction_between(Pose::Identity(), moved).isApprox(motion));
}

TEST(Rotations, TwoPairsOfVectorsGiveAnyRotation) {
  Random random(2);
  for (int i = 0; i < 50; ++i) {
    const Quat rotation = exp_rotation(random.uniform(0, kPi) * random.direction());
    const Vec3 a = random.direction();
    const Vec3 b = random.direction();
    EXPECT_LT(
        nearest_rotation((rotation * a) * a.transpose() + (rotation * b) * b.transpose()).angularDistance(rotation),
        1e-6);
    EXPECT_TRUE((levelling(a) * a).isApprox(Vec3::UnitZ()));
  }
}

TEST(Rotations, RollPitchAndYawGiveTheRotationBackEvenStraightUp) {
  for (const Vec3& turn :
       {Vec3(0.3, -0.2, 2.5), Vec3(3, 0.4, 0), Vec3(0, kPi / 2, 0), Vec3(1.209199576, -1.209199576, 1.209199576)}) {
    const Vec3 angles = radians(1) * roll_pitch_yaw_deg(exp_rotation(turn).toRotationMatrix());
    const Quat again =
        exp_rotation({0, 0, angles.z()}) * exp_rotation({0, angles.y(), 0}) * exp_rotation({angles.x(), 0, 0});
    EXPECT_LT(again.angularDistance(exp_rotation(turn)), 1e-6);
  }
}

}  // namespace
}  // namespace myotis
