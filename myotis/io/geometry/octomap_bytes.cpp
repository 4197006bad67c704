#include "myotis/io/geometry/octomap_bytes.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <span>

// Sorted by Morton code, cells come in the order in which the file lists them. So no tree is built, which in OctoMap's
// own library takes an allocation for every node.
namespace myotis {
namespace {

constexpr int kOctreeDepth = 16;
constexpr int kOctreeReachCells = 1 << (kOctreeDepth - 1);

/// The values are the two bits with which the file describes a child.
enum class OctreeNode : unsigned { kUnknown, kFree, kOccupied, kInner };

/// A cube of 2^level cells on a side.
struct OctreeCube {
  std::uint64_t morton_code : 48;
  std::uint64_t level : 8;
  std::uint64_t occupied : 1;
};

std::uint64_t spread_to_every_third_bit(std::uint64_t bits) {
  bits = (bits | bits << 16) & 0x0000ff0000ff;
  bits = (bits | bits << 8) & 0x00f00f00f00f;
  bits = (bits | bits << 4) & 0x0c30c30c30c3;
  return (bits | bits << 2) & 0x249249249249;
}

OctreeCube octree_cube(const Vec3& centre, int level, bool occupied, double cell_m) {
  std::uint64_t code = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const auto key = static_cast<std::uint64_t>(std::floor(centre[axis] / cell_m) + kOctreeReachCells);
    code |= spread_to_every_third_bit(key >> level << level) << axis;
  }
  return {code, static_cast<std::uint64_t>(level), occupied};
}

/// How a map is brought within the format's reach.
struct OctreeFit {
  Vec3 shift = Vec3::Zero();
  int doublings = 0;
};

OctreeFit fit_to_octree(const MapRecord& map) {
  constexpr int kLargestFreeCubeCells = 8;
  Box extent;
  for (const Vec3f& centre : map.occupied_centres) extent.extend(centre.cast<double>());
  for (const FreeCube& cube : map.free_cubes) extent.extend(cube.centre.cast<double>());
  if (extent.isEmpty()) return {};
  const auto doublings_about = [&](const Vec3& origin) -> int {
    const double reach_m = (extent.max() - origin).cwiseMax(origin - extent.min()).maxCoeff();
    return std::bit_width(static_cast<std::uint64_t>(reach_m / map.cell_m / kOctreeReachCells));
  };
  if (doublings_about(Vec3::Zero()) == 0) return {};
  const double step_m = kLargestFreeCubeCells * map.cell_m;
  const Vec3 middle = step_m * (extent.center() / step_m).array().round().matrix();
  return {middle, doublings_about(middle)};
}

struct OctreeEncoder {
  std::string bytes;
  std::size_t nodes = 0;

  /// Encodes the node of 2^level cells that holds `cubes`. Space that they leave open is `rest`.
  OctreeNode encode(std::span<const OctreeCube> cubes, unsigned level, OctreeNode rest) {
    for (; !cubes.empty() && cubes.front().level >= level; cubes = cubes.subspan(1)) {
      rest = std::max(rest, cubes.front().occupied ? OctreeNode::kOccupied : OctreeNode::kFree);
    }
    if (cubes.empty()) return rest;

    const std::size_t start = bytes.size();
    bytes.append(2, '\0');
    unsigned children = 0;
    std::size_t known = 0;
    for (unsigned child = 0; child < 8; ++child) {
      const auto end = std::ranges::partition_point(
          cubes, [&](const OctreeCube& cube) { return (cube.morton_code >> 3 * (level - 1) & 7U) == child; });
      const OctreeNode node = encode({cubes.begin(), end}, level - 1, rest);
      cubes = {end, cubes.end()};
      children |= static_cast<unsigned>(node) << 2 * child;
      known += node != OctreeNode::kUnknown;
    }
    const bool eight_equal_leaves = children == 0x5555 || children == 0xaaaa;
    if (eight_equal_leaves && level < kOctreeDepth) {
      bytes.resize(start);
      return static_cast<OctreeNode>(children & 3);
    }
    bytes[start] = static_cast<char>(children);
    bytes[start + 1] = static_cast<char>(children >> 8);
    nodes += known;
    return OctreeNode::kInner;
  }
};

}  // namespace

std::string octomap_bytes(const MapRecord& map, const SiteGrid& site) {
  constexpr double kEmptyMapCellM = 0.2;
  const auto [shift, doublings] = map.cell_m > 0 ? fit_to_octree(map) : OctreeFit();
  const double cell_m = map.cell_m > 0 ? std::ldexp(map.cell_m, doublings) : kEmptyMapCellM;

  std::vector<OctreeCube> cubes;
  cubes.reserve(map.occupied_centres.size() + map.free_cubes.size());
  for (const Vec3f& centre : map.occupied_centres)
    cubes.push_back(octree_cube(centre.cast<double>() - shift, 0, true, cell_m));
  for (const FreeCube& cube : map.free_cubes) {
    const int level = std::countr_zero(static_cast<unsigned>(cube.cells));
    cubes.push_back(octree_cube(cube.centre.cast<double>() - shift, std::max(level - doublings, 0), false, cell_m));
  }
  std::ranges::sort(cubes, [](const OctreeCube& a, const OctreeCube& b) {
    return a.morton_code != b.morton_code ? a.morton_code < b.morton_code : a.level > b.level;
  });

  OctreeEncoder encoder;
  const bool has_root = encoder.encode(cubes, kOctreeDepth, OctreeNode::kUnknown) == OctreeNode::kInner;
  const Vec3 origin = site.in_grid(shift);
  const std::string comment =
      origin.isZero(0) ? "" : fmt::format("{}{:.3f}\n", kOctomapOriginComment, fmt::join(origin, " "));
  return fmt::format("# Octomap OcTree binary file\n{}id OcTree\nsize {}\nres {}\ndata\n", comment,
                     encoder.nodes + has_root, cell_m) +
         encoder.bytes;
}

}  // namespace myotis
