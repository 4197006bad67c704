#pragma once

#include <optional>
#include <string>
#include <vector>

#include "myotis/base/base_config.h"
#include "myotis/comms/command.h"
#include "myotis/core/artifact_class.h"
#include "myotis/core/mesh.h"
#include "myotis/core/site_grid.h"
#include "myotis/mission/uav_config.h"
#include "myotis/scenario/conditions.h"
#include "myotis/scenario/hardware.h"
#include "myotis/scenario/process_settings.h"

namespace myotis {

struct ScenarioHazard {
  enum class Kind { kDust, kFog, kInterference, kDark, kRockfall, kRobot };
  /// As written in files, in the order of Kind.
  static constexpr std::array<std::string_view, 6> kNames{"dust", "fog", "interference", "dark", "rockfall", "robot"};

  Kind kind = Kind::kDust;
  /// A robot's lies around the origin.
  Box extent;
  /// It acts from when a UAV first enters this.
  std::optional<Box> trigger;
  /// Of the rays, for dust and interference.
  double share = 0;
  /// Of a robot's centre.
  std::vector<Vec3> path;
  double speed_mps = 0;
};

struct SensorFault {
  enum class Sensor { kLidar, kImu, kDepth, kCameras, kBattery };
  enum class Kind { kSilent, kNan };

  Sensor sensor = Sensor::kLidar;
  Kind kind = Kind::kSilent;
  double from_s = 0;
  std::optional<double> until_s;
};

/// A scenario file and the files that it names, read and checked as far as that takes no rays.
struct Scenario {
  enum class Detector { kCnn, kModelled };
  /// As written in files, in the order of Detector.
  static constexpr std::array<std::string_view, 2> kDetectorNames{"cnn", "modelled"};

  struct Launch {
    std::string name;
    Vec3 start = Vec3::Zero();
    double heading_deg = 0;
    double launch_s = 0;
    std::optional<double> withdraw_s;
    std::optional<Vec3> gate;
    std::vector<SensorFault> faults;
    /// "FILE:LINE: key" of the start, for messages.
    std::string start_where;
    /// They overrule the scenario's.
    GivenErrors errors;
  };

  struct Breadcrumb {
    Vec3 position = Vec3::Zero();
    double from_s = 0;
  };

  struct Artifact {
    ArtifactClass kind = ArtifactClass::kSurvivor;
    Vec3 position = Vec3::Zero();
    double heading_deg = 0;
    /// Empty for the class's own shape, which is solid as a box of the class's size.
    Mesh mesh;
  };

  struct ScriptedCommand {
    double time_s = 0;
    NodeId uav = 1;
    Command command;
  };

  /// The file's name without its folder.
  std::string title;
  /// As understood, with all defaults: YAML that loads again from the file's folder.
  std::string text;

  /// Each is "FILE: cause; cure", for a part of the world's files that is left out or doubtful.
  std::vector<std::string> warnings;
  /// All positions below are local to it.
  SiteGrid site;
  /// All of the world but its boxes.
  Mesh mesh;
  /// Whether the mesh was made of a cloud, and so has holes and stray pieces.
  bool scanned = false;
  std::vector<Box> boxes;
  Vec3 base = Vec3::Zero();
  /// In the order of their NodeIds, from 1.
  std::vector<Launch> uavs;
  std::vector<Breadcrumb> relays;
  std::vector<Artifact> artifacts;
  std::vector<ScenarioHazard> hazards;
  /// In order of time.
  std::vector<ScriptedCommand> commands;

  double duration_s = 3600;
  double battery_s = 1500;
  int report_limit = 25;
  Detector detector = Detector::kCnn;
  Conditions conditions = Conditions::kIdeal;
  GivenErrors errors;
  VehicleSettings vehicle;
  SensorSettings sensors;
  RadioSettings radio;
  ProcessSettings processes;
  /// What all UAVs are told alike.
  UavConfig uav_config;
  BaseSettings base_settings;
  SiteTies site_ties;

  std::vector<std::string> uav_names() const {
    std::vector<std::string> names;
    names.reserve(uavs.size());
    for (const Launch& uav : uavs) names.push_back(uav.name);
    return names;
  }
};

}  // namespace myotis
