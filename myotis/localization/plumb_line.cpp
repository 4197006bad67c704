#include "myotis/localization/plumb_line.h"

#include <algorithm>

namespace myotis {

PlumbLine& PlumbLine::operator+=(const PlumbLine& other) {
  span_s += other.span_s;
  up_mps += other.up_mps;
  turned_s += other.turned_s;
  return *this;
}

PlumbLine PlumbLineMeter::measure(const Motion& from, const Motion& to, std::span<const ImuStep> steps,
                                  const InertialState& calibration, const Quat& R_body_lidar) {
  const auto is_measured = [](const ImuStep& step) {
    return step.source == ImuSource::kSensor && step.has_force() && step.has_rates();
  };
  if (steps.empty() || !std::ranges::all_of(steps, is_measured)) return {};

  InertialState body = calibration;
  body.orientation = from.R_map_lidar * R_body_lidar.conjugate();
  if (!first_) {
    const Vec3 force = body.orientation.conjugate() * -body.gravity;
    first_ = {{.acceleration = force.cwiseQuotient(body.accelerometer_gain) + body.accelerometer_bias},
              R_body_lidar.conjugate() * force,
              from.R_map_lidar};
  }
  body.velocity = from.velocity - to.velocity;
  body.gravity.setZero();
  for (const ImuStep& step : steps) body.advance(step);

  const double span_s = seconds(body.time - calibration.time);
  const Quat R_map_lidar = from.R_map_lidar.slerp(0.5, to.R_map_lidar);
  const Vec3 learnt = R_body_lidar.conjugate() * body.specific_force(first_->reading) - first_->force_in_lidar;
  const Mat3 turn = (R_map_lidar * first_->R_map_lidar.conjugate()).toRotationMatrix();
  return {span_s, body.velocity - span_s * (R_map_lidar * learnt),
          span_s / 2 * Vec2(turn(0, 0) + turn(1, 1), turn(1, 0) - turn(0, 1))};
}

}  // namespace myotis
