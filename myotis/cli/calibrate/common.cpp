#include "myotis/cli/calibrate/common.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "myotis/cli/terminal.h"
#include "myotis/io/output_file.h"
#include "myotis/io/text_file.h"

namespace myotis {

Vec2 parse_dimensions(std::string_view text) {
  const std::string plain = lower_case(text);
  std::string_view rest = plain;
  const double first = parse_number(take_until(rest, 'x')).value_or(NAN);
  return {first, parse_number(rest).value_or(NAN)};
}

Checkerboard parse_checkerboard(const std::string& corners) {
  const Vec2 counts = parse_dimensions(corners);
  if (!std::ranges::all_of(counts,
                           [](double count) { return count >= 3 && count <= 100 && count == std::floor(count); })) {
    throw InputError(fmt::format("--corners: is '{}'; give two counts from 3 to 100, as in 9x6", corners));
  }
  return {.columns = static_cast<int>(counts.x()), .rows = static_cast<int>(counts.y())};
}

std::string name_of_files(const std::vector<std::string>& files) {
  return files.size() == 1 ? files[0] : fmt::format("{} and {} more", files[0], files.size() - 1);
}

void print_view_outcomes(const std::vector<std::filesystem::path>& photos, const std::vector<ViewOutcome>& views) {
  for (std::size_t i = 0; i < views.size(); ++i) {
    say("{}: {}\n", photos[i].string(),
        views[i].used() ? fmt::format("{:.2f} px", views[i].residual_px) : "skipped, as " + views[i].why_skipped);
  }
}

void deliver_pose(const Pose& pose, const PoseFrames& frames, const std::string& evidence, const std::string& file) {
  const Vec3 position = pose.translation();
  const Quat orientation(pose.linear());
  say("{}\nThe {} in the {} frame: position {:.4f} m, quaternion xyzw {:.6f}\n", evidence, frames.child, frames.parent,
      fmt::join(position, " "), fmt::join(orientation.coeffs(), " "));
  write_whole_file(file, fmt::format("# {}\n{}", evidence, pose_file_text(pose, frames)));
  say("Wrote {}\n", file);
}

}  // namespace myotis
