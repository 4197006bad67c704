#include "myotis/sensing/vertical_edges.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "myotis/sensing/range_image.h"

namespace myotis {
namespace {

/// Well within the LiDAR's range, where a wall would seem to end.
constexpr double kEdgeRangeShare = 0.6;
/// What is seen past an edge lies this much further off.
constexpr float kLeastDepthM = 1;
/// Or nothing is seen for this share of the circle. The vehicle's own shadows are narrower.
constexpr int kGapsInCircle = 12;
/// The surface's direction is taken over this length, and it may be this much out of true.
constexpr float kSurfaceSpanM = 0.5F;
constexpr float kSurfaceBendM = 0.1F;
/// Between the rays and the surface's direction. Where rays graze, returns peter out though the surface goes on.
constexpr float kMostGrazingCosine = 0.85F;
constexpr std::size_t kLeastRings = 3;
/// The crossings of one edge lie within this many steps of each other, seen from above.
constexpr float kSameEdgeSteps = 1.5F;
constexpr float kSameEdgeM = 0.1F;

class RingCrossings {
 public:
  RingCrossings(const std::vector<LidarPoint>& points, const Lidar& lidar)
      : points_(points), image_(points, lidar), point_of_(image_.ranges_m().size()) {
    for (int i = 0; i < std::ssize(points); ++i) point_of_[image_.cells()[i]] = i;
  }

  /// `side` is the step in columns that leads off the surface.
  std::optional<VerticalEdge> at(int ring, int column, int side, float most_range_m) const {
    const auto cell = [&](int steps) {
      return image_.cell(ring, (column + side * steps + image_.columns()) % image_.columns());
    };
    const auto range_m = [&](int steps) { return image_.ranges_m()[cell(steps)]; };
    if (range_m(0) == 0 || range_m(0) > most_range_m) return std::nullopt;
    const int widest = image_.columns() / kGapsInCircle;
    if (range_m(1) > 0 && range_m(1) < range_m(0) + kLeastDepthM) return std::nullopt;
    for (int steps = 2; range_m(1) == 0 && steps <= widest; ++steps) {
      if (range_m(steps) > 0) return std::nullopt;
    }

    const auto point = [&](int steps) -> const LidarPoint& { return points_[point_of_[cell(steps)]]; };
    int steps = 0;
    while (steps < 2 || (point(0).position - point(-steps).position).norm() < kSurfaceSpanM) {
      if (++steps > widest || range_m(-steps) == 0) return std::nullopt;
    }
    const Vec3f along = point(0).position - point(-steps).position;
    const Vec3f to_middle = point(0).position - point(-steps / 2).position;
    if (to_middle.cross(along.normalized()).norm() > kSurfaceBendM ||
        std::abs(along.normalized().dot(point(0).position.normalized())) > kMostGrazingCosine) {
      return std::nullopt;
    }
    VerticalEdge edge{point(0), point(-steps), along.norm() / static_cast<float>(steps)};
    edge.end.position += edge.step_m / 2 * along.normalized();
    return edge;
  }

 private:
  const std::vector<LidarPoint>& points_;
  RangeImage image_;
  std::vector<int> point_of_;
};

VerticalEdge mean_of(const std::vector<VerticalEdge>& crossings) {
  VerticalEdge mean = crossings[crossings.size() / 2];
  Vec3f sum = Vec3f::Zero();
  for (const VerticalEdge& crossing : crossings) sum += crossing.end.position;
  const Vec3f shift = sum / static_cast<float>(crossings.size()) - mean.end.position;
  mean.end.position += shift;
  mean.inside.position += shift;
  return mean;
}

}  // namespace

std::vector<VerticalEdge> find_vertical_edges(const std::vector<LidarPoint>& points, const Lidar& lidar) {
  const RingCrossings crossings(points, lidar);
  const auto most_range_m = static_cast<float>(kEdgeRangeShare * lidar.max_range_m);
  std::vector<VerticalEdge> edges;
  for (const int side : {-1, 1}) {
    std::vector<std::vector<VerticalEdge>> chains;
    for (int ring = 0; ring < lidar.rings; ++ring) {
      for (int column = 0; column < lidar.columns; ++column) {
        const std::optional<VerticalEdge> found = crossings.at(ring, column, side, most_range_m);
        if (!found) continue;
        const auto chain = std::ranges::find_if(chains, [&](const std::vector<VerticalEdge>& others) {
          const Vec3f apart = found->end.position - others.back().end.position;
          return apart.head<2>().norm() < std::min(kSameEdgeM + kSameEdgeSteps * found->step_m, std::abs(apart.z()));
        });
        (chain == chains.end() ? chains.emplace_back() : *chain).push_back(*found);
      }
    }
    for (const std::vector<VerticalEdge>& chain : chains) {
      if (chain.size() >= kLeastRings) edges.push_back(mean_of(chain));
    }
  }
  return edges;
}

}  // namespace myotis
