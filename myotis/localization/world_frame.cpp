#include "myotis/localization/world_frame.h"

#include <algorithm>
#include <utility>

#include "myotis/registration/rotations.h"

namespace myotis {
namespace {

constexpr double kWorldShiftS = 8;
constexpr double kMostWorldShiftMps = 0.03;

}  // namespace

Pose WorldFrame::update(Time time, const Pose& T_map_start, const Vec3& gravity, const Vec3& position) {
  const Quat R_level_map = levelling(-gravity);
  const Quat left = Quat(T_world_start_.linear() * T_map_start.linear().transpose()) * R_level_map.conjugate();
  const Quat R_world_map = Quat(left.w(), 0, 0, left.z()).normalized() * R_level_map;

  const Vec3 shown = T_world_map_ * position;
  const Vec3 shift = T_world_start_.translation() + R_world_map * (position - T_map_start.translation()) - shown;
  const double span_s = seconds(time - std::min(std::exchange(time_, time), time));
  const double share = std::min(span_s / std::max(kWorldShiftS, shift.norm() / kMostWorldShiftMps), 1.0);
  return T_world_map_ = make_pose(shown + share * shift - R_world_map * position, R_world_map);
}

}  // namespace myotis
