#include "myotis/sim/radio/link_losses.h"

#include <algorithm>

namespace myotis {
namespace {

/// Beyond this not even a straight path with a lucky fade gets through.
double signal_reach_m(const RadioSettings& radio) {
  const double budget_db = radio.max_loss_db + 3 * radio.fading_db - radio.loss_at_1m_db;
  return std::min(std::pow(10, budget_db / radio.loss_per_decade_db), 1e6);
}

}  // namespace

LinkLosses::LinkLosses(const World& world, const RadioSettings& settings, std::size_t radios)
    : world_(world), settings_(settings), on_(radios), links_(radios * radios) {}

void LinkLosses::update(const std::vector<std::optional<Vec3>>& antennas) {
  if (!paths_ || paths_version_ != world_.version()) {
    paths_.emplace(world_, signal_reach_m(settings_));
    paths_version_ = world_.version();
    std::ranges::fill(links_, Link());
  }
  for (std::size_t a = 0; a < on_.size(); ++a) {
    on_[a] = antennas[a].has_value();
    for (std::size_t b = a + 1; b < on_.size() && on_[a]; ++b) {
      if (!antennas[b]) continue;
      Link& link = links_[a * on_.size() + b];
      const double moved_a_m = (*antennas[a] - link.ends[0]).norm();
      const double moved_b_m = (*antennas[b] - link.ends[1]).norm();
      // A link far from the edge of reception can go longer without a look.
      if (moved_a_m + moved_b_m < std::clamp(std::abs(link.loss_db - settings_.max_loss_db) / 8, 1.0, 4.0)) continue;
      const auto [stiller, other] = moved_b_m < moved_a_m ? std::pair(b, a) : std::pair(a, b);
      link = {{*antennas[a], *antennas[b]}, loss_along(paths_->between(*antennas[stiller], *antennas[other]))};
    }
  }
}

double LinkLosses::loss_db(std::size_t a, std::size_t b) const {
  return on_[a] && on_[b] ? links_[std::min(a, b) * on_.size() + std::max(a, b)].loss_db : INFINITY;
}

double LinkLosses::loss_along(const std::vector<Vec3>& path) const {
  if (path.empty()) return INFINITY;
  double length_m = 0;
  double bending = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Vec3 leg = path[i] - path[i - 1];
    length_m += leg.norm();
    if (i + 1 == path.size()) break;
    const Vec3 next = path[i + 1] - path[i];
    bending += std::atan2(leg.cross(next).norm(), leg.dot(next));
  }
  return settings_.loss_at_1m_db + settings_.loss_per_decade_db * std::log10(std::max(length_m, 1.0)) +
         settings_.loss_per_bend_db * bending / radians(90);
}

}  // namespace myotis
