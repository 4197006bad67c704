#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "myotis/core/artifact_class.h"
#include "myotis/core/motion.h"
#include "myotis/core/picture.h"
#include "myotis/core/rig_errors.h"
#include "myotis/core/site_grid.h"
#include "myotis/core/team.h"
#include "myotis/io/cpu_usage.h"
#include "myotis/mission/uav_record.h"

namespace myotis {

/// All that a simulated mission leaves behind; the run's folder is written from this alone.
struct RunRecord {
  enum class Outcome { kLanded, kCrashed, kFlying };

  /// The truth about a UAV at one instant.
  struct Sample {
    Time time;
    Pose T_world_body = Pose::Identity();
    double speed_mps = 0;
    /// From its centre to the nearest solid.
    double clearance_m = 0;
    /// From the estimate to the true position.
    double drift_m = 0;
    /// From the controller's reference to the estimate; 0 with the motors off.
    double control_error_m = 0;
    bool airborne = false;
  };

  struct Flight {
    std::string name;
    Outcome outcome = Outcome::kLanded;
    /// What it hit, if it crashed.
    std::string crash_cause;
    double flight_s = 0;
    double distance_m = 0;
    /// At 20 Hz, from time 0 until at least a second after it came to rest.
    std::vector<Sample> truth;
    /// At 10 Hz over the same span.
    std::vector<TimedPose> estimate;
    UavRecord onboard;
    UavCpuUsage cpu;
    RigErrors errors;
  };

  struct Artifact {
    ArtifactClass kind = ArtifactClass::kSurvivor;
    Vec3 position = Vec3::Zero();
    bool scored = false;
  };

  struct Report {
    Time time;
    ArtifactClass kind = ArtifactClass::kSurvivor;
    Vec3 position = Vec3::Zero();
    bool scored = false;
    /// If one had reached the base by the end.
    Picture picture;
  };

  struct Hazard {
    std::string kind;
    Box extent;
  };

  /// The base, a UAV or a relay; listed in the order of their NodeIds.
  struct Radio {
    std::string name;
    /// Where it was at the end.
    Vec3 position = Vec3::Zero();
    std::uint64_t bytes_sent = 0;
  };

  /// The radio network, once a second.
  struct NetworkSample {
    Time time;
    /// Pairs that lose fewer than half of their packets.
    std::vector<std::pair<NodeId, NodeId>> links;
    /// So far, by NodeId.
    std::vector<std::uint64_t> bytes_sent;
  };

  /// The scenario file's name without its folder, or "demo".
  std::string title;
  std::uint64_t seed = 1;
  std::string detector;
  std::string conditions;
  double simulated_s = 0;
  /// It was stopped before its end.
  bool interrupted = false;
  std::vector<Flight> flights;
  /// As the UAVs were told.
  Vec3 lidar_on_body = Vec3::Zero();
  std::vector<Artifact> artifacts;
  std::vector<Report> reports;
  /// What the base knew of artifacts at the end, as it exports that; empty if it could not be asked.
  std::string artifacts_csv;
  std::vector<Hazard> hazards;
  std::vector<Radio> radios;
  std::vector<NetworkSample> network;
  /// The operator's commands, and what became of each.
  std::vector<std::pair<Time, std::string>> base_log;
  /// The share of flyable space that came into some UAV's sight; nothing in an open world.
  std::optional<double> explored;
  /// Seconds, and that share by then.
  std::vector<Vec2> explored_curve;
  ProcessUsage process;
  /// All positions above are local to it.
  SiteGrid site;
};

}  // namespace myotis
