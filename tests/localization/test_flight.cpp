#include "tests/localization/test_flight.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

constexpr double kDifferenceS = 1e-3;

/// The means over the period that ends at `time_s`.
ImuSample exact_imu(const TruePath& path, double time_s) {
  constexpr double kPeriodS = TestSensors::kImuPeriodS;
  const Vec3 acceleration = (velocity_on(path, time_s) - velocity_on(path, time_s - kPeriodS)) / kPeriodS;
  const Mat3 R_world_body = path(time_s - kPeriodS / 2).linear();
  return {
      .time = time_at(time_s),
      .angular_velocity = log_rotation(Quat((path(time_s - kPeriodS).inverse() * path(time_s)).linear())) / kPeriodS,
      .acceleration = R_world_body.transpose() * (acceleration + kGravityMps2 * Vec3::UnitZ())};
}

/// The ranges at which a ray enters and leaves a box. It misses if they are out of order.
std::pair<double, double> crossing(const Box& box, const Vec3& origin, const Vec3& direction) {
  std::pair<double, double> span{0, 1e9};
  for (int axis = 0; axis < 3; ++axis) {
    const double low = (box.min()[axis] - origin[axis]) / direction[axis];
    const double high = (box.max()[axis] - origin[axis]) / direction[axis];
    span = {std::max(span.first, std::min(low, high)), std::min(span.second, std::max(low, high))};
  }
  return span;
}

}  // namespace

double BoxRoom::range_along(const Vec3& origin, const Vec3& direction) const {
  double range = crossing(inside, origin, direction).second;
  for (const Box& solid : solids) {
    const auto [enters, leaves] = crossing(solid, origin, direction);
    if (enters < leaves) range = std::min(range, enters);
  }
  return range;
}

TruePath swing(const Vec3& start, const Vec3& reach, double period_s) {
  return [=](double time_s) {
    const double flown_s = std::max(time_s - 2, 0.0);
    const double eased_s = flown_s - std::tanh(flown_s);
    const double rocking = radians(1.5) * square(std::tanh(flown_s));
    const Quat heading = exp_rotation({0, 0, 2 * std::sin(eased_s / 2)});
    return make_pose(start + reach * (1 - std::cos(2 * kPi * eased_s / period_s)) / 2,
                     heading * exp_rotation(rocking * Vec3(std::sin(8 * flown_s), std::cos(8 * flown_s), 0)));
  };
}

Vec3 velocity_on(const TruePath& path, double time_s) {
  return (path(time_s + kDifferenceS).translation() - path(time_s - kDifferenceS).translation()) / (2 * kDifferenceS);
}

ImuSample TestSensors::imu(double time_s) {
  ImuSample sample = exact_imu(path, time_s);
  sample.angular_velocity += gyro_bias + random.normal3(0.009 + 0.03 * vibration_mps2);
  sample.acceleration += accelerometer_bias + random.normal3(0.021 + vibration_mps2);
  accelerometer_bias += random.normal3(3.75e-4 * std::sqrt(kImuPeriodS));
  return sample;
}

ImuSample TestSensors::stand_in(double time_s) const {
  ImuSample sample = exact_imu(path, time_s - 0.05);
  const Vec3 error = Vec3(std::sin(time_s), std::cos(2 * time_s), 1).normalized();
  sample.time = time_at(time_s);
  sample.angular_velocity += 0.1 * error;
  sample.acceleration += 0.5 * error;
  return sample;
}

LidarScan TestSensors::scan(const BoxRoom& room, double end_s) {
  LidarScan result{.start = time_at(end_s - kScanPeriodS), .end = time_at(end_s)};
  std::vector<Vec2> rings;
  for (int ring = 0; ring < lidar.rings; ++ring) {
    const double elevation = lidar.vertical_fov * (ring / (lidar.rings - 1.0) - 0.5);
    rings.emplace_back(std::cos(elevation), std::sin(elevation));
  }
  for (int column = 0; column < lidar.columns; ++column) {
    const double share = (column + 0.5) / lidar.columns;
    const Pose T_world_lidar = path(end_s - (1 - share) * kScanPeriodS) * lidar.T_body_lidar;
    const Vec2 bearing(std::cos(2 * kPi * share), std::sin(2 * kPi * share));
    for (const Vec2& ring : rings) {
      const Vec3 ray(ring.x() * bearing.x(), ring.x() * bearing.y(), ring.y());
      const double range = room.range_along(T_world_lidar.translation(), T_world_lidar.linear() * ray);
      if (range < lidar.min_range_m || range > lidar.max_range_m) continue;
      const Vec3 position = ray * (range + random.normal(0.03));
      result.points.push_back({position.cast<float>(),
                               static_cast<float>(100 * room.reflectivity(T_world_lidar * (ray * range))),
                               static_cast<float>(share * kScanPeriodS)});
    }
  }
  return result;
}

}  // namespace myotis
