#include "myotis/station/simulation_control.h"

#include <algorithm>
#include <unordered_set>

namespace myotis {
namespace {

/// Keeps one point in each cell of a grid.
class SurfaceSampler {
 public:
  SurfaceSampler(double spacing_m, std::size_t most_points) : sketch{spacing_m}, most_points_(most_points) {}

  /// False once there are too many points.
  bool add_triangle(const Vec3f& a, const Vec3f& b, const Vec3f& c) {
    const int rows = steps_for(std::max((b - a).norm(), (c - a).norm()));
    for (int row = 0; row <= rows; ++row) {
      const float share = static_cast<float>(row) / static_cast<float>(rows);
      const Vec3f from = a + share * (b - a);
      const Vec3f across = share * (c - b);
      const int columns = steps_for(across.norm());
      for (int column = 0; column <= columns; ++column) {
        add_point(from + across * (static_cast<float>(column) / static_cast<float>(columns)));
      }
      if (sketch.points.size() > most_points_) return false;
    }
    return true;
  }

  WorldSketch sketch;

 private:
  int steps_for(double length_m) const { return 1 + static_cast<int>(length_m / sketch.spacing_m); }

  void add_point(const Vec3f& point) {
    constexpr int kBitsAnAxis = 21;
    std::uint64_t cell = 0;
    for (const float coordinate : point) {
      const auto index = static_cast<std::uint64_t>(std::llround(coordinate / sketch.spacing_m));
      cell = cell << kBitsAnAxis | (index & ((1U << kBitsAnAxis) - 1));
    }
    if (cells_.insert(cell).second) sketch.points.push_back(point);
  }

  std::size_t most_points_;
  std::unordered_set<std::uint64_t> cells_;
};

}  // namespace

WorldSketch sketch_world(const Mesh& mesh, std::size_t most_points) {
  for (double spacing_m = 0.25;; spacing_m *= 1.5) {
    SurfaceSampler sampler(spacing_m, most_points);
    const auto fits = [&](const auto& corners) {
      return sampler.add_triangle(mesh.vertices[corners[0]], mesh.vertices[corners[1]], mesh.vertices[corners[2]]);
    };
    if (std::ranges::all_of(mesh.triangles, fits)) return std::move(sampler.sketch);
  }
}

void SimulationControl::wait_until(Time now, const std::function<bool()>& give_up) {
  constexpr Duration kLookUpPeriod = std::chrono::milliseconds(100);
  constexpr Duration kMostCatchingUp = std::chrono::milliseconds(200);
  std::unique_lock lock(mutex_);
  const auto due = [&] { return last_due_ + duration_of(seconds(now - last_allowed_) / speed_); };
  while ((paused_ || Clock::now() < due()) && !give_up()) {
    const Clock::time_point soon = Clock::now() + kLookUpPeriod;
    pace_changed_.wait_until(lock, paused_ ? soon : std::min(soon, due()));
  }
  last_due_ = std::max(due(), Clock::now() - kMostCatchingUp);
  last_allowed_ = now;
}

void SimulationControl::set_paused(bool paused) {
  const std::lock_guard lock(mutex_);
  paused_ = paused;
  pace_changed_.notify_all();
}

void SimulationControl::set_speed(double speed) {
  const std::lock_guard lock(mutex_);
  speed_ = speed;
  pace_changed_.notify_all();
}

bool SimulationControl::paused() const {
  const std::lock_guard lock(mutex_);
  return paused_;
}

double SimulationControl::speed() const {
  const std::lock_guard lock(mutex_);
  return speed_;
}

void SimulationControl::set_truth(GroundTruth truth) {
  const std::lock_guard lock(mutex_);
  truth_ = std::move(truth);
}

GroundTruth SimulationControl::truth() const {
  const std::lock_guard lock(mutex_);
  return truth_;
}

}  // namespace myotis
