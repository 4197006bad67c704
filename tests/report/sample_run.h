#pragma once

#include "myotis/report/run_record.h"

namespace myotis {

inline constexpr double kSampleCellM = 0.2;

inline Vec3f sample_cell_centre(int x, int y, int z) {
  return (Vec3(x, y, z).array() + 0.5).cast<float>() * kSampleCellM;
}

/// A corridor along x, 3.2 m wide and high, whose floor is at height 0.
inline UavRecord sample_corridor(int length_cells) {
  constexpr int kSide = 16;
  UavRecord map{{.cell_m = kSampleCellM}};
  for (int x = 0; x < length_cells; ++x) {
    for (int i = 0; i < kSide; ++i) {
      for (const int edge : {-1, kSide}) {
        map.occupied_centres.push_back(sample_cell_centre(x, i, edge));
        map.occupied_centres.push_back(sample_cell_centre(x, edge, i));
        for (const int axis : {2, 1}) map.free_sides.push_back(1 << (2 * axis + (edge < 0 ? 1 : 0)));
      }
    }
    if (x % 8 != 0) continue;
    for (const int y : {0, 8}) {
      for (const int z : {0, 8}) map.free_cubes.push_back({sample_cell_centre(x, y, z).array() + 0.7F, 8});
    }
  }
  return map;
}

/// Stands for a second, climbs for one, and flies down the corridor at 1 m/s for ten.
inline RunRecord::Flight sample_flight(const std::string& name) {
  RunRecord::Flight flight{.name = name, .outcome = RunRecord::Outcome::kFlying, .flight_s = 11, .distance_m = 11.2};
  for (int i = 0; i <= 240; ++i) {
    const double time_s = i / 20.0;
    const Vec3 position(1 + std::max(time_s - 2, 0.0), 1.6, 0.16 + 1.2 * std::clamp(time_s - 1, 0.0, 1.0));
    const bool airborne = time_s > 1;
    flight.truth.push_back({.time = time_at(time_s),
                            .T_world_body = level_pose(position, radians(90)),
                            .speed_mps = airborne ? 1.0 : 0.0,
                            .clearance_m = i == 100 ? 0.7 : position.z(),
                            .drift_m = 0.01 * time_s,
                            .control_error_m = airborne ? 0.05 : 0,
                            .airborne = airborne});
    if (i % 2 == 0) flight.estimate.push_back({time_at(time_s), level_pose(position, 0)});
  }
  flight.onboard = sample_corridor(80);
  flight.onboard.events = {{time_at(2), UavEvent::Kind::kState, {1, 1.6, 1.4}, "exploring"},
                           {time_at(3), UavEvent::Kind::kGoalDropped, {9, 1, 1}, "no route, \"blocked\""}};
  return flight;
}

/// Two UAVs, of which the second has a fault and crashes; one report right and one wrong.
inline RunRecord sample_run() {
  RunRecord run{.title = "corridor.yaml", .seed = 7, .detector = "modelled", .simulated_s = 12};
  run.flights = {sample_flight("first"), sample_flight("second")};
  run.flights[1].outcome = RunRecord::Outcome::kCrashed;
  run.flights[1].crash_cause = "a wall";
  run.flights[1].onboard.events.push_back({time_at(6), UavEvent::Kind::kFault, {5, 1.6, 1.4}, "LiDAR is silent"});
  run.artifacts = {{ArtifactClass::kDrill, {5, 1, 0}, true}, {ArtifactClass::kRope, {14, 2, 0}, false}};
  run.reports = {{time_at(8), ArtifactClass::kDrill, {5.25, 1, 0}, true},
                 {time_at(9), ArtifactClass::kVent, {8, 3, 0}, false}};
  run.hazards = {{"dust", Box(Vec3(6, 0, 0), Vec3(8, 3, 3))}};
  run.radios = {{"base", {0.5, 0.5, 0.5}, 100}, {"first", {11, 1.6, 1.4}, 2000}, {"second", {11, 1.6, 1.4}, 3000}};
  run.network = {{time_at(0), {{0, 1}, {0, 2}}, {0, 0, 0}},
                 {time_at(4), {{0, 1}, {1, 2}}, {50, 900, 1000}},
                 {time_at(8), {{0, 1}}, {100, 2000, 3000}}};
  run.base_log = {{time_at(5), "first: return home, accepted"}};
  return run;
}

}  // namespace myotis
