#include "myotis/io/calibration/pose_file.h"

#include <fmt/format.h>

#include "myotis/io/calibration/number_list.h"
#include "myotis/io/text_file.h"
#include "myotis/io/yaml/common_keys.h"

namespace myotis {
namespace {

void require_frame(KeyReader& keys, std::string_view key, std::string_view wanted) {
  std::string frame;
  keys.read(key, frame);
  if (lower_case(frame) == wanted) return;
  keys.fail(key, fmt::format("is '{}'; give a file whose {} is '{}'", frame, key, wanted));
}

Pose read_pose_keys(KeyReader& keys, const PoseFrames& frames) {
  constexpr double kMaxNormError = 0.01;
  read_format_key(keys);
  keys.require({"parent", "child", "position_m", "orientation_xyzw"});
  require_frame(keys, "parent", frames.parent);
  require_frame(keys, "child", frames.child);
  const Vec3 position(number_list(*keys.find("position_m"), "position_m", 3).data());
  const Quat orientation(number_list(*keys.find("orientation_xyzw"), "orientation_xyzw", 4).data());
  if (std::abs(orientation.norm() - 1) > kMaxNormError) {
    keys.fail("orientation_xyzw", fmt::format("has length {:.3f}; give a unit quaternion", orientation.norm()));
  }
  return make_pose(position, orientation.normalized());
}

}  // namespace

std::string pose_file_text(const Pose& T_parent_child, const PoseFrames& frames) {
  const Vec3 position = T_parent_child.translation();
  const Quat orientation(T_parent_child.linear());
  return fmt::format("format: 1\nparent: {}\nchild: {}\nposition_m: [{:.6f}]\norientation_xyzw: [{:.9f}]\n",
                     frames.parent, frames.child, fmt::join(position, ", "), fmt::join(orientation.coeffs(), ", "));
}

Pose read_pose_file(const std::filesystem::path& file, const PoseFrames& frames) {
  Pose pose = Pose::Identity();
  KeyReader::read_map(parse_yaml(read_text_file(file), file.string()), "",
                      [&](KeyReader& keys) { pose = read_pose_keys(keys, frames); });
  return pose;
}

}  // namespace myotis
