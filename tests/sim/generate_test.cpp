#include "myotis/sim/generate/generate.h"

#include <gmock/gmock.h>

#include <set>

#include "myotis/core/errors.h"
#include "myotis/sim/generate/floor_plan.h"
#include "myotis/sim/generate/network.h"
#include "myotis/sim/world/world.h"

namespace myotis {
namespace {

/// Feels its way through a mesh, on a lattice through the first start.
class MeshSurveyor {
 public:
  using Point = std::array<int, 3>;
  static constexpr double kPitchM = 0.5;

  explicit MeshSurveyor(const GeneratedWorld& world) : origin_(world.starts.front()) { solids_.add(world.mesh); }

  Vec3 position_of(const Point& point) const { return origin_ + kPitchM * Vec3(point[0], point[1], point[2]); }
  bool hits(const Vec3& from, const Vec3& step) const { return !solids_.in_sight(from, from + step); }
  bool is_clear(const Vec3& position, double radius_m) const {
    return solids_.clearance(position, 2 * radius_m) > radius_m;
  }

  /// Where a sphere can go from the start. Nothing if it gets out of the world.
  std::set<Point> flood(double radius_m) const {
    std::set<Point> reached{{}};
    for (std::vector<Point> open{{}}; !open.empty();) {
      const Point point = open.back();
      open.pop_back();
      if (!solids_.bounds().contains(position_of(point))) return {};
      for (int move = 0; move < 6; ++move) {
        Point next = point;
        next[move / 2] += move % 2 * 2 - 1;
        if (reached.contains(next) || !solids_.in_sight(position_of(point), position_of(next))) continue;
        if (!is_clear(position_of(next), radius_m)) continue;
        reached.insert(next);
        open.push_back(next);
      }
    }
    return reached;
  }

 private:
  World solids_;
  Vec3 origin_;
};

/// Kind, seed and length.
class GeneratedWorlds : public testing::TestWithParam<std::tuple<WorldKind, int, int>> {
 protected:
  const GeneratedWorld world_ = std::apply(generate_world, GetParam());
  const MeshSurveyor surveyor_{world_};
};

TEST_P(GeneratedWorlds, AreClosedAndFlyableThroughout) {
  const auto air = surveyor_.flood(0.01);
  ASSERT_FALSE(air.empty()) << "open to the outside";
  const auto flyable = surveyor_.flood(0.48);
  for (const MeshSurveyor::Point& point : air) {
    const Vec3 position = surveyor_.position_of(point);
    ASSERT_TRUE(flyable.contains(point) || !surveyor_.is_clear(position, 0.9)) << "cut off: " << position.transpose();
  }
  for (const GeneratedWorld::Artifact& artifact : world_.artifacts) {
    const Vec3 above = artifact.position + Vec3(0, 0, 0.05);
    EXPECT_TRUE(std::ranges::any_of(flyable,
                                    [&](const MeshSurveyor::Point& point) {
                                      const Vec3 sight = surveyor_.position_of(point) - above;
                                      return sight.norm() < 2 && !surveyor_.hits(above, sight);
                                    }))
        << "out of sight: " << above.transpose();
  }
}

TEST_P(GeneratedWorlds, HaveLevelStartsAndArtifactsOnTheFloor) {
  const auto is_floor = [&](const Vec3& place) {
    const Vec3 above = place + Vec3(0, 0, 0.005);
    return surveyor_.hits(above, {0, 0, -0.01}) && !surveyor_.hits(above, {0, 0, 0.5});
  };
  ASSERT_EQ(world_.starts.size(), 5);
  for (const Vec3& start : world_.starts) {
    EXPECT_TRUE(surveyor_.is_clear(start, 1.4));
    for (const Vec2& offset : {Vec2(0.5, 0.5), Vec2(0.5, -0.5), Vec2(-0.5, 0.1)}) {
      EXPECT_TRUE(is_floor({start.x() + offset.x(), start.y() + offset.y(), 0}));
    }
  }
  EXPECT_FALSE(surveyor_.hits(world_.base, world_.starts.front() - world_.base));
  std::set<ArtifactClass> classes;
  for (const GeneratedWorld::Artifact& artifact : world_.artifacts) {
    EXPECT_TRUE(is_floor(artifact.position)) << artifact.position.transpose();
    classes.insert(artifact.kind);
  }
  EXPECT_EQ(classes.size(), std::get<2>(GetParam()) < 300 ? 2 : kArtifactClassCount);
}

INSTANTIATE_TEST_SUITE_P(Kinds, GeneratedWorlds,
                         testing::Combine(testing::Values(WorldKind::kTunnel, WorldKind::kUrban, WorldKind::kCave,
                                                          WorldKind::kMixed),
                                          testing::Values(1), testing::Values(30, 300)),
                         [](const auto& test) {
                           return fmt::format("{}_seed{}_{}m", name_of(std::get<0>(test.param)),
                                              std::get<1>(test.param), std::get<2>(test.param));
                         });

TEST(Generate, DependsOnTheSeedAlone) {
  const auto vertices = [](int seed) { return generate_world(WorldKind::kMixed, seed, 60).mesh.vertices; };
  EXPECT_TRUE(vertices(1) == vertices(1));
  EXPECT_FALSE(vertices(1) == vertices(2));
}

TEST(Generate, RefusesImpossibleLengths) {
  for (const double length_m : {29.0, 5001.0, -1.0, std::nan("")}) {
    EXPECT_THROW(generate_world(WorldKind::kCave, 1, length_m), InputError);
  }
}

TEST(Generate, NetworksHaveTheirLengthLoopsDeadEndsRampsAndShafts) {
  using Link = worldgen::Network::Link;
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const double length_m = 200 * std::pow(25, random.uniform());
    const double mine_m = length_m * (seed % 3) / 2;
    const worldgen::Network network = worldgen::grow_network(Vec3::Zero(), mine_m, length_m - mine_m, random);
    EXPECT_NEAR(network.length_m, length_m, 0.15 * length_m);
    EXPECT_GE(network.links.size(), network.junctions.size()) << "a tree";
    EXPECT_GE(std::ranges::count(network.junctions, 1, &worldgen::Network::Junction::links), 1);
    EXPECT_TRUE(std::ranges::any_of(network.links, &Link::vertical));
    EXPECT_TRUE(std::ranges::any_of(network.links, [](const Link& link) {
      return !link.vertical() && std::abs(link.to.z() - link.from.z()) > 0.3;
    }));
  }
}

TEST(Generate, FloorPlansJoinAllBaysOfAStorey) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const double length_m = 150 * std::pow(33, random.uniform());
    const worldgen::FloorPlan plan = worldgen::plan_floors(length_m, random);
    auto ways = plan.partitions;
    std::erase_if(ways, [](const auto& way) { return way.kind == worldgen::FloorPlan::Partition::Kind::kWall; });

    double way_m = 0;
    for (const auto& way : ways)
      way_m += (plan.bays[way.bay].extent.center() - plan.bays[way.next_bay].extent.center()).norm();
    EXPECT_NEAR(way_m, length_m, 0.3 * length_m);

    std::set<std::size_t> reached{0};
    for (std::size_t before = 0; before != reached.size();) {
      before = reached.size();
      for (const auto& way : ways) {
        if (reached.contains(way.bay) || reached.contains(way.next_bay)) reached.insert({way.bay, way.next_bay});
      }
    }
    EXPECT_EQ(reached.size() * plan.storeys, plan.bays.size());
    EXPECT_GT(ways.size() + plan.storeys, plan.bays.size()) << "no loop";
  }
}

}  // namespace
}  // namespace myotis
