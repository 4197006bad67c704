#include "myotis/localization/plumb_line.h"

#include "tests/localization/odometry_flight.h"

namespace myotis {
namespace {

TEST(PlumbLine, IsOffByOneBiasWhateverTheFilterHasLearntOfIt) {
  OdometryFlight flight;
  flight.fly_until(18);
  const Vec2 true_bias = flight.sensors.accelerometer_bias.head<2>();
  ASSERT_LT((flight.last.fix.accelerometer_bias.head<2>() - true_bias).norm(), 0.03);

  PlumbLine halves[2];
  for (const Keyframe& keyframe : flight.keyframes) halves[seconds(keyframe.time) > 10 ? 1 : 0] += keyframe.plumb_line;
  const auto bias_in = [](const PlumbLine& line) -> Vec2 {
    const Eigen::Matrix2d turned{{line.turned_s.x(), -line.turned_s.y()}, {line.turned_s.y(), line.turned_s.x()}};
    return turned.inverse() * line.up_mps.head<2>();
  };
  for (const PlumbLine& half : halves) EXPECT_NEAR(half.up_mps.z() / half.span_s, kGravityMps2, 0.1);
  EXPECT_GT(halves[1].span_s, 7);
  EXPECT_LT((bias_in(halves[0]) - bias_in(halves[1])).norm(), 0.015);
}

TEST(PlumbLine, LeavesOutWhatWasNotMeasured) {
  PlumbLineMeter meter;
  const PlumbLineMeter::Motion still{Quat::Identity(), Vec3::Zero()};
  std::vector<ImuStep> steps(2, {.span = duration_of(0.05), .acceleration = {0, 0, kGravityMps2}});
  EXPECT_NEAR(meter.measure(still, still, steps, {}, Quat::Identity()).span_s, 0.1, 1e-9);
  steps[1].guessed = true;
  EXPECT_EQ(meter.measure(still, still, steps, {}, Quat::Identity()).span_s, 0);
}

}  // namespace
}  // namespace myotis
