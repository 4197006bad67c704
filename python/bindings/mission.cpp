#include "myotis/core/errors.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/run_claim.h"
#include "myotis/report/run_texts.h"
#include "myotis/sim/mission/load_scenario.h"
#include "myotis/sim/mission/mission_folder.h"
#include "myotis/sim/mission/simulated_mission.h"
#include "myotis/sim/world/world_warnings.h"
#include "python/bindings/bindings.h"

namespace myotis::python {
namespace {

/// For one thread at a time. Positions are in the site's grid, and UAVs are counted from 0.
class PythonMission {
 public:
  PythonMission(const std::string& file, const std::vector<std::string>& overrides, std::uint64_t seed, int threads,
                const std::string& out, bool force)
      : options_{.seed = seed, .threads = threads}, out_(out) {
    const py::gil_scoped_release released;
    const InputGuard inputs;
    scenario_ = file.empty() ? load_demo_scenario(overrides) : load_scenario(file, overrides);
    Scene scene = build_scene(scenario_);
    warnings_ = world_warnings(scenario_, scene);
    if (!out_.empty()) {
      claim_.emplace(claim_run_folder(out_, force, scenario_.uav_names()));
      out_ = absolute(out_);
    }
    options_.attendant = &base_.emplace(station_config_of(scenario_, scene));
    mission_.emplace(scenario_, std::move(scene), options_);
  }

  std::vector<std::string> warnings() const { return warnings_; }
  std::vector<std::string> uav_names() const { return scenario_.uav_names(); }
  int score() const { return mission_->arena().referee.score(); }
  bool is_down(std::size_t uav) const { return mission_->arena().crafts.at(uav).down(); }
  double time_s() const { return seconds(mission_->now()); }

  /// False once the mission is over.
  bool step() {
    return without_gil([&] { return mission_->step(); });
  }

  /// The reason for a refusal, or nothing.
  std::optional<std::string> command(std::size_t uav, const std::string& name, const std::optional<Triple>& position) {
    const Vec3 local = position ? Vec3(Vec3(position->data()) - scenario_.site.origin) : Vec3(Vec3::Zero());
    if (!(local.array().abs() <= kMaxCoordinateM).all()) throw InputError("the goal is no place near the site");
    const Acknowledgement answer = mission_->uav(uav).command({command_kind_named(name).value(), local});
    return answer.accepted ? std::nullopt : std::optional(answer.reason);
  }

  py::dict observe(std::size_t uav) {
    using namespace py::literals;
    const SiteGrid& site = scenario_.site;
    const Outlook outlook = mission_->uav(uav).outlook(mission_->now());
    Table frontiers;
    for (const LtvMap::Frontier& frontier : outlook.frontiers)
      frontiers.add_row(site.in_grid(frontier.position), frontier.value);
    py::dict teammates;
    for (const auto& [id, position] : outlook.teammates)
      teammates[py::str(scenario_.uavs.at(id - 1).name)] = in_grid(position);
    const UavStatus& status = outlook.status;
    return py::dict("state"_a = name_of(status.state), "position"_a = in_grid(status.position),
                    "battery_s"_a = status.battery_s, "time_home_s"_a = status.time_home_s,
                    "frontiers"_a = frontiers.bytes(), "teammates"_a = teammates);
  }

  py::tuple map(std::size_t uav) {
    const SiteGrid& site = scenario_.site;
    const UavRecord map = without_gil([&] { return mission_->uav(uav).record(); });
    Table free;
    for (const FreeCube& cube : map.free_cubes)
      free.add_row(site.in_grid(Vec3(cube.centre.cast<double>())), cube.cells * map.cell_m);
    Table spheres;
    for (const Eigen::Vector4f& sphere : map.spheres)
      spheres.add_row(site.in_grid(Vec3(sphere.head<3>().cast<double>())), sphere.w());
    return py::make_tuple(map.cell_m, table_of_points(map.occupied_centres, site), free.bytes(), spheres.bytes());
  }

  /// The summary as JSON, and each UAV's true, estimated and corrected path.
  py::tuple finish() {
    const RunRecord run = without_gil([&] {
      RunRecord record = mission_->finish();
      if (claim_) write_mission_folder(record, &*base_, out_);
      return record;
    });
    py::list paths;
    for (const RunRecord::Flight& flight : run.flights) {
      const std::vector<TimedPose>& corrected = flight.onboard.slam.corrected;
      paths.append(py::make_tuple(table_of_poses(flight.truth, run.site), table_of_poses(flight.estimate, run.site),
                                  table_of_poses(corrected.empty() ? flight.estimate : corrected, run.site)));
    }
    return py::make_tuple(summary_json(run), paths);
  }

  void release_folder() { claim_.reset(); }

 private:
  Triple in_grid(const Vec3& local) const {
    const Vec3 place = scenario_.site.in_grid(local);
    return {place.x(), place.y(), place.z()};
  }

  Scenario scenario_;
  MissionOptions options_;
  std::filesystem::path out_;
  std::optional<FileLock> claim_;
  std::vector<std::string> warnings_;
  std::optional<UnattendedBase> base_;
  std::optional<SimulatedMission> mission_;
};

}  // namespace

void bind_mission(py::module_& module) {
  py::class_<PythonMission>(module, "Mission")
      .def(
          py::init<const std::string&, const std::vector<std::string>&, std::uint64_t, int, const std::string&, bool>())
      .def("warnings", &PythonMission::warnings)
      .def("uav_names", &PythonMission::uav_names)
      .def("score", &PythonMission::score)
      .def("is_down", &PythonMission::is_down)
      .def("time_s", &PythonMission::time_s)
      .def("step", &PythonMission::step)
      .def("command", &PythonMission::command)
      .def("observe", &PythonMission::observe)
      .def("map", &PythonMission::map)
      .def("finish", &PythonMission::finish)
      .def("release_folder", &PythonMission::release_folder);
}

}  // namespace myotis::python
