#include "myotis/planning/guide.h"

#include <limits>

namespace myotis {

Guide::Guide(std::vector<Stop> stops) : stops_(std::move(stops)), to_end_m_(stops_.size(), 0) {
  for (std::size_t i = stops_.size(); i-- > 1;) {
    to_end_m_[i - 1] = to_end_m_[i] + (stops_[i].position - stops_[i - 1].position).norm();
  }
}

void Guide::advance(const Vec3& position) {
  constexpr double kWindowM = 4;
  constexpr double kPassedM = 0.8;
  double least_m = std::numeric_limits<double>::infinity();
  const std::size_t first = next_;
  for (std::size_t i = std::max<std::size_t>(first, 1); i < stops_.size(); ++i) {
    if (to_end_m_[first] - to_end_m_[i - 1] > kWindowM) break;
    const double distance_m =
        (nearest_on_segment(position, stops_[i - 1].position, stops_[i].position) - position).norm();
    if (distance_m <= least_m + 1e-9) {
      least_m = distance_m;
      next_ = i;
    }
    if (!stops_[i].heading) continue;
    if ((stops_[i].position - position).norm() < kPassedM && i + 1 < stops_.size()) next_ = i + 1;
    break;
  }
}

std::vector<Stop> Guide::ahead(const Vec3& position, double distance_m) const {
  std::vector<Stop> stretch;
  Vec3 last = position;
  for (std::size_t i = next_; i < stops_.size() && distance_m > 0; ++i) {
    const Vec3 leg = stops_[i].position - last;
    const bool too_far = leg.norm() > distance_m && !stretch.empty();
    stretch.push_back(too_far ? Stop{last + leg.normalized() * distance_m} : stops_[i]);
    distance_m -= leg.norm();
    last = stops_[i].position;
  }
  return stretch;
}

double Guide::remaining_m(const Vec3& position) const {
  return stops_.empty() ? 0 : (stops_[next_].position - position).norm() + to_end_m_[next_];
}

}  // namespace myotis
