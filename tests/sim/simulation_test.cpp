#include "myotis/sim/simulation.h"

#include "tests/io/scratch_folder.h"
#include "tests/processes/small_hall.h"

namespace myotis {
namespace {

class RunSimulation : public testing::Test {
 protected:
  ScratchFolder folder_;
  SimulationRequest request_{.scenario = folder_.write("hall.yaml", kSmallHall + "uavs: [{start: [0, 0, 1]}]\n"),
                             .out = folder_ / "run",
                             .overrides = {"duration_s=0.5"}};
};

TEST_F(RunSimulation, WarnsOfTheWorldBeforeItTouchesTheFolder) {
  request_.on_warning = [](const std::string& warning) { throw InputError(warning); };
  request_.overrides.emplace_back("world.boxes.1.max.0=-4");
  EXPECT_THAT(complaint_of([&] { run_simulation(request_); }),
              testing::StartsWith("hall.yaml: the world is open to the sky"));
  EXPECT_FALSE(exists(request_.out));

  request_.overrides.pop_back();
  EXPECT_EQ(run_simulation(request_).simulated_s, 0.5);
  EXPECT_TRUE(exists(request_.out / "summary.json"));
}

TEST_F(RunSimulation, ARewardThatDropsEveryViewpointKeepsAUavAtHome) {
  int asked = 0;
  request_.overrides.clear();
  request_.reward = [&](const GoalCandidate& /*goal*/) -> std::optional<double> {
    ++asked;
    return std::nullopt;
  };
  const SimulationResult::Flight flight = run_simulation(request_).flights.at(0);
  EXPECT_GT(asked, 0);
  EXPECT_TRUE(flight.landed);
  EXPECT_LT(flight.distance_m, 10);
}

TEST_F(RunSimulation, SaysWhatAUavCrashedInto) {
  request_.overrides.emplace_back("hazards=[{kind: rockfall, min: [-1, -1, 0], max: [1, 1, 1]}]");
  const SimulationResult::Flight flight = run_simulation(request_).flights.at(0);
  EXPECT_TRUE(flight.crashed);
  EXPECT_EQ(flight.crash_cause, "a rockfall");
}

}  // namespace
}  // namespace myotis
