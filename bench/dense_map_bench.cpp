// The DenseMap against OctoMap. An iteration maps the whole of the Hilti recording, at the poses that replay finds.
#include <fmt/format.h>
#include <octomap/OcTree.h>

#include "bench/counters.h"
#include "myotis/io/geometry/pcd_file.h"
#include "myotis/mapping/dense_map.h"
#include "myotis/replay/replay.h"
#include "tests/public_data.h"

namespace myotis {
namespace {

constexpr DenseMapSettings kBenchMap{.cell_m = 0.2, .hit_range_m = 20, .free_range_m = 20};

struct PlacedScan {
  Vec3 origin;
  std::vector<Vec3f> points;
};

std::vector<PlacedScan> read_hilti_scans() {
  const std::filesystem::path folder = public_data("recordings/hilti");
  if (!exists(folder)) return {};
  Warnings warnings;
  const ReplayRecord replay = replay_recording(open_recording(folder, {}, warnings), folder, {}, warnings);
  std::vector<PlacedScan> scans;
  for (const ReplayRecord::Scan& scan : replay.scans) {
    const Eigen::Isometry3f T_world_lidar = scan.T_world_lidar.cast<float>();
    std::vector<Vec3f> points = read_pcd_file(folder / fmt::format("scans/{:06}.pcd", scans.size())).positions;
    for (Vec3f& point : points) point = T_world_lidar * point;
    scans.push_back({scan.T_world_lidar.translation(), std::move(points)});
  }
  return scans;
}

const std::vector<PlacedScan>& hilti_scans(benchmark::State& state) {
  static const std::vector<PlacedScan> scans = read_hilti_scans();
  if (scans.empty()) state.SkipWithError("no recordings/hilti; set MYOTIS_DATA to the folder that holds it");
  return scans;
}

DenseMap dense_map_of(const std::vector<PlacedScan>& scans) {
  DenseMap map(kBenchMap);
  for (const PlacedScan& scan : scans) map.insert(scan.origin, scan.points);
  return map;
}

void count_agreement(const DenseMap& map, const octomap::OcTree& tree, benchmark::UserCounters& counters) {
  // By [ours is occupied][OctoMap's is].
  std::array<std::array<double, 2>, 2> cells{};
  for (const BlockIndex& index : map.block_indices()) {
    const DenseBlock& block = *map.block(index);
    block.known().for_each([&](int slot) {
      const Vec3 centre = map.centre_of(cell_of(index, slot));
      const octomap::OcTreeNode* node = tree.search(centre.x(), centre.y(), centre.z());
      if (node != nullptr) ++cells[block.occupied.has(slot)][tree.isNodeOccupied(node)];
    });
  }
  const double both_know = cells[0][0] + cells[0][1] + cells[1][0] + cells[1][1];
  counters["cells_both_know"] = both_know;
  counters["agreement"] = (cells[0][0] + cells[1][1]) / both_know;
  counters["occupied_only_in_myotis"] = cells[1][0];
  counters["occupied_only_in_octomap"] = cells[0][1];
}

void map_with_myotis(benchmark::State& state) {
  const std::vector<PlacedScan>& scans = hilti_scans(state);
  for ([[maybe_unused]] const auto iteration : state) benchmark::DoNotOptimize(dense_map_of(scans).revision());
  state.counters["per_scan"] = cpu_time_per(scans.size());
}

void map_with_octomap(benchmark::State& state) {
  const std::vector<PlacedScan>& scans = hilti_scans(state);
  if (scans.empty()) return;
  const auto point_of = [](const Vec3f& point) { return octomap::point3d(point.x(), point.y(), point.z()); };
  std::vector<octomap::Pointcloud> clouds(scans.size());
  for (std::size_t i = 0; i < scans.size(); ++i) {
    for (const Vec3f& point : scans[i].points) clouds[i].push_back(point_of(point));
  }
  octomap::OcTree tree(kBenchMap.cell_m);
  for ([[maybe_unused]] const auto iteration : state) {
    tree.clear();
    for (std::size_t i = 0; i < scans.size(); ++i) {
      tree.insertPointCloud(clouds[i], point_of(scans[i].origin.cast<float>()), kBenchMap.hit_range_m);
    }
  }
  state.counters["per_scan"] = cpu_time_per(scans.size());
  count_agreement(dense_map_of(scans), tree, state.counters);
}

BENCHMARK(map_with_myotis)->Name("dense_map/myotis")->Unit(benchmark::kMillisecond);
BENCHMARK(map_with_octomap)->Name("dense_map/octomap")->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace myotis
