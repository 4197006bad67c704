#include "myotis/localization/keyframe.h"

#include <utility>

namespace myotis {
namespace {

constexpr double kKeyframeShiftM = 1;
constexpr double kKeyframeTurn = radians(20);
// What being lost may have cost.
constexpr double kLostKeyframeTurnSigma = 0.5;
constexpr double kLostKeyframeShiftSigmaM = 5;

}  // namespace

void KeyframePicker::add(const PoseMatrix& covariance, bool lost, const PlumbLine& plumb_line) {
  plumb_line_ += plumb_line;
  latest_ = covariance;
  const PoseMatrix doubt = lost ? pose_covariance(kLostKeyframeTurnSigma, kLostKeyframeShiftSigmaM) : covariance;
  if (doubt.trace() > worst_.trace()) worst_ = doubt;
}

void KeyframePicker::add_doubt(double sigma_m) {
  constexpr double kRangeM = 20;
  at_last_ += pose_covariance(sigma_m / kRangeM, sigma_m);
}

std::optional<Keyframe> KeyframePicker::pick(Time time, const Pose& T_map_lidar) {
  if (picked_ < kFirstScans) {
    ++picked_;
  } else {
    const PoseCorrection moved = correction_between(T_map_last_, T_map_lidar);
    if (moved.head<3>().norm() < kKeyframeTurn && moved.tail<3>().norm() < kKeyframeShiftM) return std::nullopt;
  }
  T_map_last_ = T_map_lidar;
  return Keyframe{time, T_map_lidar, std::exchange(at_last_, latest_) + std::exchange(worst_, PoseMatrix::Zero()),
                  std::exchange(plumb_line_, {})};
}

}  // namespace myotis
