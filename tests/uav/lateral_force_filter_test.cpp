#include "myotis/uav/lateral_force_filter.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

/// The share of its swing of speed that a tone of 2 Hz still makes, and the mean reading at the end, with a steady push
/// of 0.5.
std::pair<double, double> after_shaking(double amplitude_mps2) {
  constexpr double kStepS = 0.005;
  LateralForceFilter filter;
  Box speeds;
  double speed_mps = 0;
  double sum = 0;
  for (int step = 0; step < 2000; ++step) {
    const Vec3 reading(0.5 + amplitude_mps2 * std::sin(4 * kPi * step * kStepS), 0, 9.8);
    const Vec3 filtered = filter.filtered(time_at(step * kStepS), reading, {0, 0, 9.8});
    EXPECT_EQ(filtered.z(), reading.z());
    if (step < 1800) continue;
    sum += filtered.x();
    speed_mps += (filtered.x() - 0.5) * kStepS;
    speeds.extend(Vec3(speed_mps, 0, 0));
  }
  return {speeds.sizes().x() / (amplitude_mps2 / (2 * kPi)), sum / 200};
}

TEST(LateralForceFilter, DampsStrongTonesAndKeepsTheMean) {
  EXPECT_LT(after_shaking(4).first, 0.3);
  EXPECT_NEAR(after_shaking(4).second, 0.5, 0.02);
  EXPECT_GT(after_shaking(0.1).first, 0.95);
}

}  // namespace
}  // namespace myotis
