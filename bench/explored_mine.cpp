#include "bench/explored_mine.h"

#include "myotis/sim/generate/generate.h"

namespace myotis {
namespace {

constexpr double kMineLengthM = 1500;
constexpr double kScanSpacingM = 2;
constexpr double kLongRouteM = 300;
constexpr std::size_t kLongRouteCount = 10;

}  // namespace

double length_of_route(const Route& route) {
  double length_m = 0;
  for (std::size_t i = 1; i < route.points.size(); ++i) {
    length_m += (route.points[i].position - route.points[i - 1].position).norm();
  }
  return length_m;
}

const ExploredMine& ExploredMine::get() {
  static const ExploredMine mine;
  return mine;
}

ExploredMine::ExploredMine() {
  const GeneratedWorld generated = generate_world(WorldKind::kTunnel, 1, kMineLengthM);
  world_.add(generated.mesh);
  for (std::optional<Vec3> next = generated.starts[0]; next;) {
    scan_from(*next);
    next = nearest_unvisited();
    // Spheres grow at random, and may need more tries at a narrow place.
    for (std::size_t back = visited_.size(); !next && back > 0; next = nearest_unvisited())
      spheres_.update(visited_[--back]);
  }
  choose_long_routes();
}

void ExploredMine::scan_from(const Vec3& position) {
  dense_.reveal(position, Airframe().radius_m);
  // A sweep on its side stands in for the depth cameras.
  for (const Vec3& turn : {Vec3(0, 0, 0), Vec3(kPi / 2, 0, 0)}) {
    const Pose T_world_lidar = make_pose(position, exp_rotation(turn));
    const std::array<TimedPose, 2> track{{{Time(), T_world_lidar}, {time_at(0.1), T_world_lidar}}};
    std::vector<Vec3f> points;
    for (const LidarPoint& point : lidar_.sweep(surroundings(), track).points) {
      points.emplace_back((T_world_lidar * point.position.cast<double>()).cast<float>());
    }
    dense_.insert(position, points);
    spheres_.update(position);
  }
  visited_index_.add(static_cast<int>(visited_.size()), position);
  visited_.push_back(position);
}

std::optional<Vec3> ExploredMine::nearest_unvisited() const {
  const SphereGraph& graph = spheres_.graph();
  std::optional<Vec3> nearest;
  double nearest_m = INFINITY;
  for (SphereId id = 0; id < graph.id_limit(); ++id) {
    const double distance_m = (graph[id].centre - visited_.back()).norm();
    if (!graph.exists(id) || distance_m >= nearest_m) continue;
    if (!visited_index_.within(graph[id].centre, kScanSpacingM).empty()) continue;
    nearest = graph[id].centre;
    nearest_m = distance_m;
  }
  return nearest;
}

void ExploredMine::choose_long_routes() {
  Random random(1);
  const auto draw = [&] {
    return dense_.centre_of(CellIndex::containing(visited_[random.index(visited_.size())], 1 / dense_.cell_m()));
  };
  const auto roomy = [&](const Vec3& point) {
    return field_.clearance(point, 1) > SphereMapSettings().min_clearance_m;
  };
  for (int tries = 0; long_routes_.size() < kLongRouteCount; ++tries) {
    if (tries > 10'000) throw std::runtime_error("the explored mine has too few long routes");
    const Vec3 start = draw();
    const Vec3 goal = draw();
    const std::optional<Route> route = CostField::route(spheres_, KeepOuts::none(), start, goal);
    if (route && roomy(start) && roomy(goal) && length_of_route(*route) > kLongRouteM) long_routes_.push_back(*route);
  }
}

}  // namespace myotis
