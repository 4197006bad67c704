#include "myotis/slam/site_submaps.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <map>

namespace myotis {

std::vector<Submap> site_submaps(const std::vector<Vec3f>& scan) {
  constexpr float kTileM = 15;
  constexpr float kPieceRadiusM = 30;
  constexpr std::size_t kLeastSurfelsATile = 50;
  const Surfels surfels = fit_two_sided_surfels(scan);
  std::map<std::array<int, 3>, std::vector<Vec3f>> tiles;
  for (const Surfel& surfel : surfels) {
    const Eigen::Array3i tile = (surfel.position / kTileM).array().floor().cast<int>();
    tiles[{tile.x(), tile.y(), tile.z()}].push_back(surfel.position);
  }

  std::vector<Submap> pieces;
  for (const auto& [tile, positions] : tiles) {
    if (positions.size() < kLeastSurfelsATile) continue;
    Submap& piece = pieces.emplace_back();
    for (const Vec3f& position : positions) piece.summary.centre += position.cast<double>() / positions.size();
    std::ranges::copy_if(surfels, std::back_inserter(piece.surfels), [&](const Surfel& surfel) {
      return (surfel.position - piece.summary.centre.cast<float>()).norm() < kPieceRadiusM;
    });
    piece.summary.descriptor = describe_place(piece.surfels);
  }
  return pieces;
}

}  // namespace myotis
