#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace myotis {

/// Something that goes wrong between real processes, or with one of them.
struct ProcessFault {
  /// The first five are of one UAV.
  enum class Kind {
    kAutopilotLink,
    kPilotTakesOver,
    kPilotSwitchesOff,
    kRcLost,
    kUavKilled,
    kBaseKilled,
    kForgedPackets,
    kReplayedPackets
  };

  Kind kind = Kind::kAutopilotLink;
  /// Index into Scenario::uavs.
  std::size_t uav = 0;
  double from_s = 0;
  /// When the link returns, the process is started again, or the packets stop.
  std::optional<double> until_s;
};

/// What only `simulate --processes` heeds.
struct ProcessSettings {
  enum class AutopilotKind { kPx4, kArduPilot };
  enum class ImuLink { kTopic, kAutopilot };

  AutopilotKind autopilot = AutopilotKind::kPx4;
  /// The absolute path of that autopilot's own SITL program; empty for our emulator.
  std::filesystem::path firmware;
  /// Of the autopilot, by name.
  std::map<std::string, double, std::less<>> parameters;
  ImuLink imu = ImuLink::kTopic;
  std::vector<ProcessFault> faults;
};

}  // namespace myotis
