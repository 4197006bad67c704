#include "myotis/sim/generate/scatter_hazards.h"

#include <gtest/gtest.h>

#include <set>

namespace myotis {
namespace {

TEST(ScatterHazards, GivesEachKindAwayFromTheStartsAndNoRockfallWithoutWarning) {
  const GeneratedWorld world = generate_world(WorldKind::kUrban, 1, 80);
  EXPECT_TRUE(scatter_hazards(world, 0, 1).empty());
  std::set<ScenarioHazard::Kind> kinds;
  for (const ScenarioHazard& hazard : scatter_hazards(world, 6, 1)) {
    kinds.insert(hazard.kind);
    if (hazard.kind == ScenarioHazard::Kind::kRobot) continue;
    for (const Vec3& start : world.starts) EXPECT_FALSE(hazard.extent.contains(start));
    if (hazard.kind != ScenarioHazard::Kind::kRockfall) continue;
    const Vec3 margin = Vec3::Constant(5);
    EXPECT_TRUE(hazard.trigger.value().contains(Box(hazard.extent.min() - margin, hazard.extent.max() + margin)));
  }
  EXPECT_EQ(kinds.size(), ScenarioHazard::kNames.size());
}

}  // namespace
}  // namespace myotis
