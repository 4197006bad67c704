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

}  // namespace
}  // namespace myotis
