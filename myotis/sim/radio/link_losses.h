#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "myotis/scenario/hardware.h"
#include "myotis/sim/radio/signal_paths.h"

namespace myotis {

/// The path loss between each two radios, before fading. A link is worked out again only when an end has moved.
class LinkLosses {
 public:
  /// `world` must outlive this.
  LinkLosses(const World& world, const RadioSettings& settings, std::size_t radios);

  /// `antennas` are by NodeId; nothing for a radio that is off.
  void update(const std::vector<std::optional<Vec3>>& antennas);

  bool on(std::size_t radio) const { return on_[radio]; }
  /// Infinite if either is off, or no signal can pass.
  double loss_db(std::size_t a, std::size_t b) const;

 private:
  struct Link {
    /// Where its ends were when it was worked out.
    std::array<Vec3, 2> ends{Vec3::Constant(INFINITY), Vec3::Constant(INFINITY)};
    double loss_db = INFINITY;
  };

  double loss_along(const std::vector<Vec3>& path) const;

  const World& world_;
  RadioSettings settings_;
  std::optional<SignalPaths> paths_;
  std::size_t paths_version_ = 0;
  std::vector<bool> on_;
  /// By the lower and then the higher NodeId.
  std::vector<Link> links_;
};

}  // namespace myotis
