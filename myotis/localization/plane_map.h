#pragma once

#include <tsl/robin_map.h>

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "myotis/localization/surface_patch.h"

namespace myotis {

/// A point, and the plane of the map that it should lie on.
struct PlaneMatch {
  /// From the body to the point.
  Vec3 arm;
  Vec3 normal;
  double distance_m = 0;
  /// Of `distance_m`, if the pose were right.
  double variance = 0;
  /// The error of the normal, in radians.
  double tilt_sigma = 0;
};

/// De-skewed points in the world's axes.
struct PlacedScan {
  Vec3 body;
  /// The rest is relative to `body`.
  Vec3f sensor;
  std::vector<Vec3f> points;
};

/// Every surface seen so far, as planes in cubic cells of three sizes. Large cells serve flat walls and sparse, far
/// points; small ones serve detail. A cell keeps the two faces of a thin wall apart.
class PlaneMap {
 public:
  PlaneMap(double cell_m, double range_sigma_m);

  void insert(const PlacedScan& scan);
  /// For each point that has any, the most certain plane among its cells.
  std::vector<PlaneMatch> match(const PlacedScan& scan) const;
  std::size_t bytes() const;

 private:
  static constexpr int kLevels = 3;

  struct Face {
    std::optional<SurfacePatch> patch;
    /// The same cell's face that looks the other way.
    Face* back = nullptr;
    PointMoments moments;
    float refit_count = 0;
    std::uint32_t last_scan = 0;
    std::uint8_t scans = 0;
    /// It takes no more points, so that a revisit is drawn to the old map and does not drag it along.
    bool settled = false;

    bool looks_away_from(const Vec3f& ray) const;
  };
  /// One cell of the largest size, with the 8 and the 64 cells in it.
  using Block = std::array<Face*, 64 + 8 + 1>;
  /// Counts cells of the smallest size.
  using Cell = Eigen::Array3i;
  struct BlockHash {
    std::size_t operator()(std::uint64_t key) const { return (key * 0x9e3779b97f4a7c15) >> 32; }
  };
  struct Refit {
    Face* face;
    Cell cell;
    int level;
  };

  const Block* find_block(const Cell& cell) const;
  Face& face_for(Face*& front, const Vec3f& ray);
  bool add_point(Face& face, const Vec3f& point, const Vec3f& ray) const;
  void refit(const Refit& job);
  const Face* face_beside(const Refit& job, const Cell& step) const;

  double cell_m_;
  double range_sigma_m_;
  std::uint32_t scan_count_ = 0;
  std::deque<Face> faces_;
  std::deque<Block> blocks_;
  tsl::robin_map<std::uint64_t, Block*, BlockHash> index_;
};

}  // namespace myotis
