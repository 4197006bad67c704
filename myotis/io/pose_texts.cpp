#include "myotis/io/pose_texts.h"

#include <fmt/format.h>

namespace myotis {

std::string tum_line(Time time, const Pose& pose) {
  const Vec3 p = pose.translation();
  const Quat q(pose.linear());
  return fmt::format("{:.6f} {:.4f} {:.4f} {:.4f} {:.6f} {:.6f} {:.6f} {:.6f}\n", seconds(time), p.x(), p.y(), p.z(),
                     q.x(), q.y(), q.z(), q.w());
}

std::string closures_csv(const SlamRecord& slam) {
  std::string text = "time_s,other,other_time_s,x,y,z,kept\n";
  for (const SlamRecord::Closure& closure : slam.closures) {
    text += fmt::format("{:.6f},{},{:.6f},{:.3f},{}\n", seconds(closure.time), closure.other,
                        seconds(closure.other_time), fmt::join(closure.other_position, ","), closure.kept);
  }
  return text;
}

}  // namespace myotis
