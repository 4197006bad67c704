#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "myotis/base/artifact_report.h"
#include "myotis/core/mesh.h"
#include "myotis/core/time.h"

namespace myotis {

/// Points on a world's surfaces, about `spacing_m` apart.
struct WorldSketch {
  double spacing_m = 0;
  std::vector<Vec3f> points;
};

WorldSketch sketch_world(const Mesh& mesh, std::size_t most_points = 60'000);

/// What only a simulator knows.
struct GroundTruth {
  struct Craft {
    std::string name;
    Pose T_world_body = Pose::Identity();
    bool crashed = false;
  };

  Time time;
  std::vector<Craft> uavs;
  std::vector<ArtifactReport> artifacts;
};

/// Where the console meets a simulator: it sets the pace, and may look at the truth. For any thread.
class SimulationControl {
 public:
  static constexpr double kSlowest = 0.1;
  static constexpr double kFastest = 100;

  explicit SimulationControl(WorldSketch world) : world_(std::move(world)) {}

  /// Holds the simulator until the wall clock allows `now`, or `give_up` says so. Time lost is not made up.
  void wait_until(Time now, const std::function<bool()>& give_up);
  void set_paused(bool paused);
  void set_speed(double speed);
  bool paused() const;
  double speed() const;

  void set_truth(GroundTruth truth);
  GroundTruth truth() const;
  const WorldSketch& world() const { return world_; }

 private:
  using Clock = std::chrono::steady_clock;

  const WorldSketch world_;
  mutable std::mutex mutex_;
  std::condition_variable pace_changed_;
  bool paused_ = false;
  double speed_ = 1;
  Time last_allowed_;
  Clock::time_point last_due_ = Clock::now();
  GroundTruth truth_;
};

}  // namespace myotis
