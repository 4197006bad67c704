#include "myotis/sim/world/starts.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/core/errors.h"
#include "myotis/sim/world/enclosure.h"
#include "myotis/sim/world/footing.h"
#include "myotis/sim/world/mesh_survey.h"

namespace myotis {
namespace {

struct Standing {
  Footing footing;
  /// "cause; cure", if the UAV cannot stand there.
  std::string fault;
  bool sealed_in = false;
};

/// Judges places for the UAV whose turn it is after those that stand at `earlier`.
struct StartJudge {
  const Scenario& scenario;
  const World& world;
  const std::vector<Pose>& earlier;

  Standing stand_at(const Vec3& start) const {
    const Vec3 from = start + kSetDownFromM * Vec3::UnitZ();
    if (std::ranges::any_of(scenario.boxes, [&](const Box& box) { return box.contains(from); })) {
      return {.fault = "is inside rock, in one of world.boxes; move it into free air above a floor"};
    }
    const std::optional<Footing> footing =
        footing_under(world, from, from.z() - world.bounds().min().z() + 1, scenario.vehicle);
    if (!footing) {
      return {.fault = fmt::format(
                  "has no floor under it, so it is inside rock or outside the world, which spans [{:.1f}] to "
                  "[{:.1f}]; move it into free air above a floor, or correct world.scale and world.up",
                  fmt::join(scenario.site.in_grid(world.bounds().min()), ", "),
                  fmt::join(scenario.site.in_grid(world.bounds().max()), ", "))};
    }
    if (std::string fault = fault_of(*footing); !fault.empty()) return {.fault = fault};
    if (const std::optional<Vec3> pocket = sealed_pocket_around(scenario, world, footing->point)) {
      return {*footing,
              fmt::format("is sealed inside rock, in a pillar or a pocket of about {:.0f} m; move it into a passage",
                          fmt::join(*pocket, " × ")),
              true};
    }
    const std::optional<Box>& bounds = scenario.uav_config.bounds;
    return {*footing, bounds && !bounds->contains(start) ? "is outside the bounds; move it, or widen them" : ""};
  }

  std::string fault_of(const Footing& footing) const {
    const VehicleSettings& vehicle = scenario.vehicle;
    if (on_a_roof(scenario, world, footing.point)) {
      return "is inside rock, above the roof of a passage; move it into the passage, or onto one of world.boxes";
    }
    if (footing.slope() >= kMaxStandingSlope) {
      return fmt::format("is above a slope of {:.0f}°; move it above a floor of under 20°", degrees(footing.slope()));
    }
    const Vec3 centre = footing.rest_pose(0, vehicle).translation();
    if (!footing.leaves_room(world, centre, vehicle)) {
      return fmt::format("puts the UAV inside rock or an artifact; keep it {} m from all but the floor",
                         vehicle.radius_m);
    }
    for (std::size_t i = 0; i < earlier.size(); ++i) {
      if ((earlier[i].translation() - centre).norm() >= 2 * vehicle.radius_m) continue;
      return fmt::format("touches {}; keep starts over {} m apart", scenario.uavs[i].name, 2 * vehicle.radius_m);
    }
    return "";
  }
};

/// Round places over every floor of the column through `place` that leave room to take off.
void add_roomy_places(const World& world, const Vec3& place, double radius_m, std::vector<Vec3>& places) {
  constexpr int kMostFloors = 12;
  constexpr double kStepsPerM = 10;
  constexpr double kPastFloorM = 0.05;
  constexpr double kRadiiOfRoom = 2.5;
  const auto rounded = [](double length_m) { return std::round(length_m * kStepsPerM) / kStepsPerM + 0.0; };
  const double room_m = kRadiiOfRoom * radius_m;
  Vec3 probe(rounded(place.x()), rounded(place.y()), world.bounds().max().z() + 1);
  for (int i = 0; i < kMostFloors; ++i) {
    const std::optional<double> floor_z = surface_under(world, probe, probe.z() - world.bounds().min().z() + 1);
    if (!floor_z) return;
    const Vec3 above(probe.x(), probe.y(), rounded(*floor_z + room_m + radius_m / 2));
    if (above.z() < probe.z() && world.clearance(above, room_m) >= room_m) places.push_back(above);
    probe.z() = *floor_z - kPastFloorM;
  }
}

/// The nearest first. Columns lie on a spiral, ever further apart.
std::vector<Vec3> roomy_places_around(const World& world, const Vec3& start, double radius_m) {
  constexpr int kColumns = 6000;
  constexpr double kGoldenAngle = 2.399963;
  const Vec3 centre = start.cwiseMax(world.bounds().min()).cwiseMin(world.bounds().max());
  const double reach_m = world.bounds().sizes().head<2>().norm();
  std::vector<Vec3> places;
  for (int i = 0; i < kColumns; ++i) {
    const Vec3 way(std::cos(i * kGoldenAngle), std::sin(i * kGoldenAngle), 0);
    add_roomy_places(world, centre + reach_m * square(static_cast<double>(i) / kColumns) * way, radius_m, places);
  }
  std::ranges::stable_sort(places, {}, [&](const Vec3& place) { return (place - start).squaredNorm(); });
  return places;
}

std::optional<Vec3> suggest_start(const StartJudge& judge, const Vec3& refused) {
  constexpr std::size_t kMostPockets = 20;
  const Scenario& scenario = judge.scenario;
  // It takes a flood to find that a pocket is sealed, so each is tried once.
  std::vector<Vec3> pockets;
  for (const Vec3& place : roomy_places_around(judge.world, refused, scenario.vehicle.radius_m)) {
    if (scenario.uav_config.bounds && !scenario.uav_config.bounds->contains(place)) continue;
    if (std::ranges::any_of(pockets, [&](const Vec3& pocket) { return judge.world.in_sight(pocket, place); })) continue;
    const Standing standing = judge.stand_at(place);
    if (standing.fault.empty()) return place;
    if (standing.sealed_in) pockets.push_back(place);
    if (pockets.size() == kMostPockets) break;
  }
  return std::nullopt;
}

/// Where a start fails, the mesh's unit or axes may be the real cause.
[[noreturn]] void refuse_start(const StartJudge& judge, const Scenario::Launch& uav, const std::string& fault,
                               const MeshSurvey& survey) {
  const SiteGrid& site = judge.scenario.site;
  std::string message = fmt::format("{}: [{}] {}", uav.start_where, fmt::join(site.in_grid(uav.start), ", "), fault);
  if (const std::optional<Vec3> place = suggest_start(judge, uav.start)) {
    message += fmt::format(". A UAV can start at [{:.1f}]", fmt::join(site.in_grid(*place), ", "));
  }
  for (const std::optional<std::string>& doubt : {survey.doubt_of_unit(), survey.doubt_of_up_axis(true)}) {
    if (doubt) message += ". Note that " + *doubt;
  }
  for (const std::string& warning : judge.scenario.warnings) message += "\n" + warning;
  throw InputError(message);
}

}  // namespace

std::vector<Pose> stand_at_starts(const Scenario& scenario, const World& world) {
  const MeshSurvey survey(scenario.mesh, world);
  if (survey.is_far_too_large()) throw InputError(fmt::format("{}: {}", scenario.title, *survey.doubt_of_unit()));
  std::vector<Pose> starts;
  const StartJudge judge{scenario, world, starts};
  for (const Scenario::Launch& uav : scenario.uavs) {
    const Standing standing = judge.stand_at(uav.start);
    if (!standing.fault.empty()) refuse_start(judge, uav, standing.fault, survey);
    starts.push_back(standing.footing.rest_pose(radians(uav.heading_deg), scenario.vehicle));
  }
  return starts;
}

}  // namespace myotis
