#include "myotis/sim/radio/free_space_graph.h"

#include <algorithm>
#include <utility>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/sim/world/spread_directions.h"

namespace myotis {
namespace {

constexpr int kRaysPerGraphNode = 128;
constexpr double kMinNodeSpacingM = 2.5;
constexpr double kMaxNodeSpacingM = 24;
constexpr double kSpacingPerMedianRay = 1.8;
constexpr double kLinkReachPerSpacing = 2;
constexpr double kGraphCellM = 12;
/// Around the world's solids, so that signals can pass over and around those that stand in the open.
constexpr double kOpenAirMarginM = 6;

std::array<int, 3> graph_cell_of(const Vec3& position) {
  const Eigen::Array3i cell = (position.array() / kGraphCellM).floor().cast<int>();
  return {cell.x(), cell.y(), cell.z()};
}

}  // namespace

FreeSpaceGraph::FreeSpaceGraph(const World& world, double reach_m)
    : world_(world),
      reach_m_(reach_m),
      limits_(world.bounds().min() - Vec3::Constant(kOpenAirMarginM),
              world.bounds().max() + Vec3::Constant(kOpenAirMarginM)),
      directions_(spread_directions(kRaysPerGraphNode)) {}

int FreeSpaceGraph::attach(const Vec3& position) {
  grow_around(position);
  for (const double radius_m : {kGraphCellM / 2, 1.5 * kMaxNodeSpacingM}) {
    for (const int node : nodes_within(position, radius_m)) {
      const bool near = (nodes_[node].position - position).norm() < 1.5 * nodes_[node].spacing_m;
      if (near && world_.in_sight(position, nodes_[node].position)) return node;
    }
  }
  const int seed = add_node(position);
  grow_around(position);
  return seed;
}

int FreeSpaceGraph::add_node(const Vec3& position) {
  if (nodes_.size() == kMaxRadioNodes) {
    throw InputError(
        "the radio reaches through too much open air to simulate; lower radio.max_loss_db, or crop the world");
  }
  const int node = static_cast<int>(nodes_.size());
  nodes_.push_back({position});
  unexpanded_.push_back(node);
  nodes_by_cell_[graph_cell_of(position)].push_back(node);
  return node;
}

void FreeSpaceGraph::link(int a, int b) {
  const auto length_m = static_cast<float>((nodes_[a].position - nodes_[b].position).norm());
  nodes_[a].links.push_back({b, length_m});
  nodes_[b].links.push_back({a, length_m});
}

std::vector<int> FreeSpaceGraph::nodes_within(const Vec3& position, double radius_m) const {
  const auto squared_m2 = [&](int node) { return (nodes_[node].position - position).squaredNorm(); };
  const Cell low = graph_cell_of(position - Vec3::Constant(radius_m));
  const Cell high = graph_cell_of(position + Vec3::Constant(radius_m));
  std::vector<int> found;
  for (int x = low[0]; x <= high[0]; ++x) {
    for (int y = low[1]; y <= high[1]; ++y) {
      const auto end = nodes_by_cell_.upper_bound({x, y, high[2]});
      for (auto cell = nodes_by_cell_.lower_bound({x, y, low[2]}); cell != end; ++cell) {
        std::ranges::copy_if(cell->second, std::back_inserter(found),
                             [&](int node) { return squared_m2(node) < square(radius_m); });
      }
    }
  }
  std::ranges::sort(found, {}, squared_m2);
  return found;
}

void FreeSpaceGraph::grow_around(const Vec3& position) {
  const auto distance_m = [&](int node) { return (nodes_[node].position - position).norm(); };
  if (std::ranges::none_of(unexpanded_, [&](int node) { return distance_m(node) < reach_m_; })) return;
  // Growing further than needed spares a moving radio from growing it again at once.
  std::vector<int> left;
  for (std::size_t i = 0; i < unexpanded_.size(); ++i) {  // NOLINT(modernize-loop-convert): expand() appends
    if (distance_m(unexpanded_[i]) < 1.2 * reach_m_) {
      expand(unexpanded_[i]);
    } else {
      left.push_back(unexpanded_[i]);
    }
  }
  unexpanded_ = std::move(left);
}

std::vector<int> FreeSpaceGraph::neighbourhood(int node) {
  std::vector<int> near;
  listed_for_.resize(nodes_.size(), -1);
  const auto list = [&](int other) {
    if (std::exchange(listed_for_[other], node) != node) near.push_back(other);
  };
  list(node);
  for (const Link& first : nodes_[node].links) list(first.to);
  for (const Link& first : nodes_[node].links) {
    for (const Link& second : nodes_[first.to].links) list(second.to);
  }
  return near;
}

void FreeSpaceGraph::expand(int node) {
  const Vec3 position = nodes_[node].position;
  const Quat turn = exp_rotation(kPi * random_.direction());
  std::vector<std::pair<double, Vec3>> rays;
  for (const Vec3& direction : directions_) {
    const Vec3 turned = turn * direction;
    rays.emplace_back(world_.cast(position, turned, 2 * kMaxNodeSpacingM).value_or(2 * kMaxNodeSpacingM), turned);
  }
  std::ranges::stable_sort(rays, std::greater(), [](const auto& ray) { return ray.first; });
  const double spacing_m =
      std::clamp(kSpacingPerMedianRay * rays[rays.size() / 2].first, kMinNodeSpacingM, kMaxNodeSpacingM);
  nodes_[node].spacing_m = spacing_m;

  for (const int other : nodes_within(position, kLinkReachPerSpacing * spacing_m)) {
    const bool known = other == node || std::ranges::count(nodes_[node].links, other, &Link::to) > 0;
    if (!known && world_.in_sight(position, nodes_[other].position)) link(node, other);
  }

  std::vector<int> near = neighbourhood(node);
  for (const auto& [free_m, direction] : rays) {
    double step_m = std::min(spacing_m, 0.8 * free_m);
    if (step_m < 0.6 * spacing_m) break;
    const Vec3 place = (position + step_m * direction).cwiseMax(limits_.min()).cwiseMin(limits_.max());
    const auto covers = [&](int other) {
      return (nodes_[other].position - place).norm() < 0.9 * step_m && world_.in_sight(nodes_[other].position, place);
    };
    if (std::ranges::any_of(near, covers)) continue;
    // A second ray beside the first keeps the graph from leaking through the cracks between tiles.
    const Vec3 aside = 0.1 * direction.cross(random_.direction()).normalized();
    if (!world_.in_sight(position, place) || !world_.in_sight(position, place + aside)) continue;
    near.push_back(add_node(place));
    link(node, near.back());
  }
}

}  // namespace myotis
