#include "myotis/scenario/octomap_cubes.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/geometry/number_stream.h"
#include "myotis/io/geometry/octomap_bytes.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

/// OctoMap's own reader follows a damaged file to any depth, and past its end.
struct OctreeWalk {
  static constexpr int kLevels = 16;
  static constexpr unsigned kOccupied = 2;
  static constexpr unsigned kInner = 3;

  std::string file;
  NumberStream nodes;
  std::vector<Box> cubes;

  void add_cube(const Vec3& corner, double side_m) {
    if (cubes.size() == kMaxOctomapCubes) {
      throw InputError(fmt::format("{}: has over {} occupied leaves; give it larger cells", file, kMaxOctomapCubes));
    }
    cubes.emplace_back(corner, corner + Vec3::Constant(side_m));
  }

  void visit(const Vec3& corner, double side_m, int level) {
    if (level == kLevels) throw InputError(fmt::format("{}: the tree is damaged; copy or export it again", file));
    const auto children = static_cast<unsigned>(nodes.next({'U', 2}));
    for (int i = 0; i < 8; ++i) {
      const Vec3 low = corner + side_m / 2 * Vec3(i & 1, i >> 1 & 1, i >> 2);
      const unsigned child = children >> 2 * i & 3;
      if (child == kOccupied) add_cube(low, side_m / 2);
      if (child == kInner) visit(low, side_m / 2, level + 1);
    }
  }
};

/// Zero for a comment that only begins like ours.
Vec3 origin_in_comment(std::string_view text) {
  Vec3 origin;
  for (double& part : origin) part = parse_number(take_until(text, ' ')).value_or(NAN);
  return origin.allFinite() ? origin : Vec3::Zero();
}

}  // namespace

std::vector<Box> read_octomap_cubes(const std::filesystem::path& file) {
  const std::string bytes = read_file_bytes(file);
  std::string_view rest = bytes;
  const bool binary_tree = rest.starts_with("# Octomap OcTree binary file");
  double cell_m = 0;
  Vec3 origin = Vec3::Zero();
  for (std::string_view line; binary_tree && !rest.empty() && line != "data";) {
    line = trimmed(take_header_line(bytes, rest, file.string()));
    if (line.starts_with("res ")) cell_m = parse_number(line.substr(4)).value_or(0);
    if (line.starts_with(kOctomapOriginComment)) origin = origin_in_comment(line.substr(kOctomapOriginComment.size()));
  }
  if (!binary_tree || !(cell_m > 0 && cell_m < 100)) {
    throw InputError(fmt::format("{}: this is not an OctoMap .bt file; make one with convert_octree", file.string()));
  }
  OctreeWalk walk{file.string(), {bytes, rest, NumberStream::Encoding::kLittleEndian, file.string()}};
  const double side_m = cell_m * (1 << OctreeWalk::kLevels);
  if (!rest.empty()) walk.visit(origin - Vec3::Constant(side_m / 2), side_m, 0);
  return std::move(walk.cubes);
}

}  // namespace myotis
