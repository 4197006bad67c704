#include "myotis/sensing/open_air.h"

#include <algorithm>
#include <limits>

#include "myotis/sensing/depth.h"
#include "myotis/sensing/range_image.h"

namespace myotis {
namespace {

constexpr float kShareOfRim = 0.6F;

/// Ranges row by row, 0 where nothing returned.
struct RayGrid {
  int rows;
  int columns;
  bool wraps;
  std::vector<float> ranges_m;

  int at(int row, int column) const { return row * columns + (column + columns) % columns; }
};

struct Hole {
  std::vector<int> cells;
  float nearest_rim_m = std::numeric_limits<float>::infinity();
  bool enclosed = true;
};

Hole flood_hole(const RayGrid& grid, int first, std::vector<bool>& visited) {
  Hole hole{{first}};
  visited[first] = true;
  for (std::size_t next = 0; next < hole.cells.size(); ++next) {
    const int row = hole.cells[next] / grid.columns;
    const int column = hole.cells[next] % grid.columns;
    for (const auto& [r, c] : {std::pair(row - 1, column), {row + 1, column}, {row, column - 1}, {row, column + 1}}) {
      if (r < 0 || r >= grid.rows || (!grid.wraps && (c < 0 || c >= grid.columns))) {
        hole.enclosed = false;
      } else if (const int cell = grid.at(r, c); grid.ranges_m[cell] > 0) {
        hole.nearest_rim_m = std::min(hole.nearest_rim_m, grid.ranges_m[cell]);
      } else if (!visited[cell]) {
        visited[cell] = true;
        hole.cells.push_back(cell);
      }
    }
  }
  return hole;
}

/// Each ray of a hole is aimed between the returns that flank it in its row; `direction_of` gives those.
template <class DirectionOf>
std::vector<Vec3f> fill_holes(const RayGrid& grid, double least_rim_m, const Vec3f& origin,
                              const DirectionOf& direction_of) {
  std::vector<Vec3f> ends;
  std::vector<bool> visited(grid.ranges_m.size());
  const int widest = grid.wraps ? grid.columns / 12 : grid.columns;
  for (int first = 0; first < std::ssize(grid.ranges_m); ++first) {
    if (grid.ranges_m[first] > 0 || visited[first]) continue;
    const Hole hole = flood_hole(grid, first, visited);
    if (!hole.enclosed || hole.nearest_rim_m < least_rim_m) continue;
    for (const int cell : hole.cells) {
      const auto along = [&](int steps) { return grid.at(cell / grid.columns, cell % grid.columns + steps); };
      if (grid.ranges_m[along(-1)] == 0) continue;
      int width = 1;
      while (width <= widest && grid.ranges_m[along(width)] == 0) ++width;
      if (width > widest) continue;
      const Vec3f left = direction_of(along(-1));
      const Vec3f right = direction_of(along(width));
      for (int ray = 1; ray <= width; ++ray) {
        ends.emplace_back(origin +
                          kShareOfRim * hole.nearest_rim_m * (left * (width + 1 - ray) + right * ray).normalized());
      }
    }
  }
  return ends;
}

}  // namespace

std::vector<Vec3f> open_air(const LidarScan& scan, const Lidar& lidar, std::span<const Vec3f> points,
                            const Vec3& origin) {
  const RangeImage image(scan.points, lidar);
  RayGrid grid{image.rings(), image.columns(), true,
               std::vector<float>(static_cast<std::size_t>(image.rings()) * image.columns())};
  std::vector<int> point_of(grid.ranges_m.size());
  for (int i = 0; i < std::ssize(points); ++i) {
    const int cell = image.cells()[i];
    // The image's rows have a border cell at each end, and a border row comes first.
    const int place = cell - 2 * image.ring_of(cell) - image.stride() - 1;
    grid.ranges_m[place] = image.ranges_m()[cell];
    point_of[place] = i;
  }
  const Vec3f eye = origin.cast<float>();
  return fill_holes(grid, lidar.max_range_m / 5, eye,
                    [&](int cell) { return (points[point_of[cell]] - eye).normalized(); });
}

std::vector<Vec3f> open_air(const DepthImage& image, const DepthCamera& camera, const Pose& T_world_body) {
  if (!fits_camera(image, camera)) return {};
  RayGrid grid{camera.camera.height, camera.camera.width, false, image.depth_m};
  std::ranges::replace_if(
      grid.ranges_m, [&](float depth_m) { return !is_valid_depth(depth_m, camera); }, 0.0F);
  const Pose T_world_camera = T_world_body * camera.camera.T_body_camera;
  return fill_holes(grid, camera.max_range_m / 2, T_world_camera.translation().cast<float>(), [&](int cell) -> Vec3f {
    const int row = cell / grid.columns;
    const Vec3 ray = camera.camera.unproject({cell % grid.columns + 0.5, row + 0.5});
    return (T_world_camera.linear() * ray.normalized()).cast<float>();
  });
}

}  // namespace myotis
