#include "myotis/report/run_figures.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

TEST(FlightFigures, CountStallsInTheAirAlone) {
  RunRecord run{.flights = {{}}};
  // It stands for 50 s, flies 100 m, and then paces within a metre for 70 s.
  for (int time_s = 0; time_s < 220; ++time_s) {
    const double x = std::clamp(time_s - 50, 0, 100) + (time_s > 150 ? time_s % 2 : 0);
    run.flights[0].truth.push_back(
        {.time = time_at(time_s), .T_world_body = level_pose({x, 0, 0}, 0), .airborne = time_s >= 50});
  }
  EXPECT_EQ(figures_of(run, 0).stalls, 2);
  EXPECT_DOUBLE_EQ(figures_of(run, 0).end_from_start_m, 101);
}

TEST(FlightFigures, CountGoingToAndFroAsAStall) {
  const auto stalls_in = [](int legs) {
    RunRecord run{.flights = {{}}};
    for (int step = 0; step < 40 * legs; ++step) {
      const double x = 24 * std::abs(std::remainder(step / 40.0, 2));
      run.flights[0].truth.push_back(
          {.time = time_at(step / 5.0), .T_world_body = level_pose({x, 0, 0}, 0), .airborne = true});
    }
    return figures_of(run, 0).stalls;
  };
  EXPECT_EQ(stalls_in(4), 0);
  EXPECT_GE(stalls_in(37), 5);
}

}  // namespace
}  // namespace myotis
