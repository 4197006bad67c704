#include "myotis/report/team_map.h"

#include <algorithm>
#include <array>

namespace myotis {

std::vector<Vec3f> joined_cells(const std::vector<const MapRecord*>& maps) {
  double cell_m = 0;
  for (const MapRecord* map : maps) cell_m = std::max(cell_m, map->cell_m);
  std::vector<std::array<int, 3>> cells;
  for (const MapRecord* map : maps) {
    for (const Vec3f& centre : map->occupied_centres) {
      const Eigen::Array3i cell = (centre.cast<double>() / cell_m).array().floor().cast<int>();
      cells.push_back({cell.x(), cell.y(), cell.z()});
    }
  }
  std::ranges::sort(cells);
  cells.erase(std::ranges::unique(cells).begin(), cells.end());

  std::vector<Vec3f> centres;
  centres.reserve(cells.size());
  for (const auto& [x, y, z] : cells) centres.emplace_back(((Eigen::Array3d(x, y, z) + 0.5) * cell_m).cast<float>());
  return centres;
}

}  // namespace myotis
