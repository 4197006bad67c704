#include "myotis/sim/generate/network.h"

#include <algorithm>
#include <map>
#include <set>

#include "myotis/sim/generate/lattice.h"

namespace myotis::worldgen {
namespace {

constexpr std::array<LatticeNode, 4> kLevelSteps{{{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}}};

/// The part of the lattice that the mine, or the cave, may take.
struct District {
  bool natural = false;
  int first_row = -Lattice::kReach;
  int last_row = Lattice::kReach;
  int last_column = Lattice::kReach;

  bool contains(const LatticeNode& node) const {
    return node.column >= 1 && node.column <= last_column && node.row >= first_row && node.row <= last_row &&
           node.level >= -2 && node.level <= 1;
  }
};

class NetworkGrower {
 public:
  NetworkGrower(Network& network, Random& random)
      : network_(network), random_(random), lattice_(network.spacing_m, network.level_gap_m, random) {}

  /// Enters the district by a `step` from `door`, and adds about `length_m` there. Returns the nodes that it made.
  std::vector<LatticeNode> grow(const District& district, const LatticeNode& door, const LatticeNode& step,
                                double length_m) {
    district_ = district;
    nodes_.clear();
    const double end_m = network_.length_m + length_m;
    const auto room_for = [&](double links) { return network_.length_m + links * network_.spacing_m < end_m; };
    link(door, door + step);
    while (room_for(std::max(7.0, 0.75 * length_m / network_.spacing_m))) branch();
    if (room_for(5)) add_loop();
    if (room_for(1.5)) add_shaft();
    while (room_for(3)) {
      const double choice = random_.uniform();
      if (choice < 0.05) add_shaft();
      if (choice > 0.85) add_crosscut();
      branch();
    }
    while (room_for(0.5)) branch();
    return nodes_;
  }

 private:
  LatticeNode any_node() { return nodes_[random_.index(nodes_.size())]; }
  LatticeNode any_step() { return kLevelSteps[random_.index(kLevelSteps.size())]; }
  bool is_untouched(const LatticeNode& node) const { return district_.contains(node) && !junction_at_.contains(node); }

  /// One link into untouched rock, most often onward from the newest junction.
  void branch() {
    while (true) {
      const LatticeNode from = random_.chance(0.7) ? nodes_.back() : any_node();
      if (!random_.chance(0.4)) heading_ = any_step();
      if (is_untouched(from + heading_)) return link(from, from + heading_);
    }
  }

  /// A ring around one pillar of rock.
  void add_loop() {
    if (district_.last_column < 2) return;
    while (true) {
      const LatticeNode start = any_node();
      const LatticeNode along{random_.chance(0.5) ? 1 : -1, 0, 0};
      const LatticeNode across{0, random_.chance(0.5) ? 1 : -1, 0};
      if (!district_.contains(start + along + across)) continue;
      for (const LatticeNode& corner : {start + along, start + across}) {
        link(start, corner);
        link(corner, start + along + across);
      }
      return;
    }
  }

  /// Joins two junctions that are neighbours, which closes a loop.
  void add_crosscut() {
    constexpr int kAttempts = 20;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      const LatticeNode from = any_node();
      const LatticeNode to = from + any_step();
      if (district_.contains(to) && !is_untouched(to) && !linked_.contains(std::minmax(from, to))) {
        return link(from, to);
      }
    }
  }

  /// A shaft up or down, and a passage away from its far end.
  void add_shaft() {
    while (true) {
      const LatticeNode from = any_node();
      const LatticeNode end = from + LatticeNode{0, 0, random_.chance(0.3) ? 1 : -1};
      const LatticeNode beyond = end + any_step();
      if (!is_untouched(end) || !district_.contains(beyond)) continue;
      link(from, end);
      return link(end, beyond);
    }
  }

  void link(const LatticeNode& from, const LatticeNode& to) {
    if (!linked_.insert(std::minmax(from, to)).second) return;
    if (junction_at_.try_emplace(to, network_.junctions.size()).second) {
      const Vec3 position = network_.junctions.front().position + lattice_.offset_of(to, district_.natural);
      network_.junctions.push_back({position, district_.natural});
      nodes_.push_back(to);
    }
    Network::Junction& start = network_.junctions[junction_at_.at(from)];
    Network::Junction& end = network_.junctions[junction_at_.at(to)];
    ++start.links;
    ++end.links;
    network_.links.push_back({start.position, end.position, district_.natural});
    network_.length_m += (end.position - start.position).norm();
  }

  Network& network_;
  Random& random_;
  Lattice lattice_;
  std::map<LatticeNode, std::size_t> junction_at_{{LatticeNode{}, 0}};
  std::set<std::pair<LatticeNode, LatticeNode>> linked_;
  District district_;
  /// Those of the district, oldest first.
  std::vector<LatticeNode> nodes_;
  LatticeNode heading_ = kLevelSteps[0];
};

}  // namespace

Network grow_network(const Vec3& entrance, double mine_m, double cave_m, Random& random) {
  Network network;
  network.junctions.push_back({.position = entrance, .links = 1});
  network.spacing_m = std::clamp(1.05 * std::sqrt(std::max(mine_m, cave_m)), 10.0, 36.0);
  network.level_gap_m = random.uniform(9, 12);
  NetworkGrower grower(network, random);
  if (mine_m > 0 && cave_m > 0) {
    // They lie side by side, and the cave opens off the mine's edge.
    std::vector<LatticeNode> mine = grower.grow({.first_row = 0}, {}, {1, 0, 0}, mine_m);
    const int last_column = std::ranges::max(mine).column;
    std::erase_if(mine, [](const LatticeNode& node) { return node.row != 0; });
    const District cave{.natural = true, .last_row = -1, .last_column = last_column};
    grower.grow(cave, mine[random.index(mine.size())], {0, -1, 0}, cave_m);
  } else if (mine_m + cave_m > 0) {
    grower.grow({.natural = cave_m > 0}, {}, {1, 0, 0}, mine_m + cave_m);
  }
  return network;
}

}  // namespace myotis::worldgen
