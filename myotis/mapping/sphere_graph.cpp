#include "myotis/mapping/sphere_graph.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// The clearance that two balls alone guarantee between their centres.
double waist_of(const Sphere& a, const Sphere& b) {
  const double distance_m = (a.centre - b.centre).norm();
  const double to_plane_m = (square(distance_m) + square(a.radius_m) - square(b.radius_m)) / (2 * distance_m);
  if (!(to_plane_m > 0 && to_plane_m < distance_m)) return std::min(a.radius_m, b.radius_m);
  return std::sqrt(std::max(square(a.radius_m) - square(to_plane_m), 0.0));
}

}  // namespace

double SphereGraph::cost_of(double length_m, double clearance_m) const {
  const double room = (clearance_m - settings_.min_clearance_m) / (kMaxSphereRadiusM - settings_.min_clearance_m);
  return length_m * (1 + settings_.risk_weight * square(1 - std::clamp(room, 0.0, 1.0)));
}

std::vector<SphereId> SphereGraph::overlapping(const Vec3& centre, double radius_m) const {
  std::vector<SphereId> found = index_.within(centre, radius_m + kMaxSphereRadiusM - kLinkOverlapM);
  std::erase_if(found, [&](SphereId id) {
    return (spheres_[id].centre - centre).norm() > spheres_[id].radius_m + radius_m - kLinkOverlapM;
  });
  return found;
}

void SphereGraph::link(SphereId id, const ClearanceField& field) {
  constexpr double kAmpleM = 0.4;
  Sphere& sphere = spheres_[id];
  for (const SphereId other_id : overlapping(sphere.centre, sphere.radius_m)) {
    if (other_id == id || std::ranges::count(sphere.links, other_id, &Sphere::Link::to) > 0) continue;
    Sphere& other = spheres_[other_id];
    const double ends_m = std::min(sphere.radius_m, other.radius_m);
    const double waist_m = waist_of(sphere, other);
    const double clearance_m = waist_m > settings_.min_clearance_m + kAmpleM
                                   ? (waist_m + ends_m) / 2
                                   : field.least_along(sphere.centre, other.centre, ends_m, settings_.min_clearance_m);
    if (clearance_m < settings_.min_clearance_m) continue;
    const double cost = cost_of((sphere.centre - other.centre).norm(), clearance_m);
    sphere.links.push_back({other_id, clearance_m, cost});
    other.links.push_back({id, clearance_m, cost});
    changed_.push_back(other_id);
  }
  changed_.push_back(id);
}

void SphereGraph::unlink(SphereId id) {
  for (const Sphere::Link& link : spheres_[id].links) {
    std::erase_if(spheres_[link.to].links, [id](const Sphere::Link& back) { return back.to == id; });
    changed_.push_back(link.to);
  }
  spheres_[id].links.clear();
  changed_.push_back(id);
}

SphereId SphereGraph::add(const Vec3& centre, double radius_m, const ClearanceField& field) {
  if (unused_.empty()) {
    unused_.push_back(id_limit());
    spheres_.emplace_back();
  }
  const SphereId id = unused_.back();
  unused_.pop_back();
  spheres_[id] = {centre, radius_m};
  index_.add(id, centre);
  link(id, field);
  return id;
}

void SphereGraph::remove(SphereId id) {
  unlink(id);
  index_.remove(id, spheres_[id].centre);
  spheres_[id].radius_m = 0;
}

void SphereGraph::resize(SphereId id, double radius_m, const ClearanceField& field) {
  unlink(id);
  spheres_[id].radius_m = radius_m;
  spheres_[id].unchecked = false;
  link(id, field);
}

void SphereGraph::follow(const AnchorMoves& moves) {
  // A smaller change in a link's cost is not worth working out its segment's paths again.
  constexpr double kNotableCost = 1;
  for (SphereId id = 0; id < id_limit(); ++id) {
    Sphere& sphere = spheres_[id];
    if (!exists(id) || !index_.follow(moves, id, sphere.centre, sphere.anchor)) continue;
    sphere.unchecked = true;
    for (const Sphere::Link& link : sphere.links) spheres_[link.to].unchecked = true;
  }
  for (SphereId id = 0; id < id_limit(); ++id) {
    for (Sphere::Link& link : spheres_[id].links) {
      const double cost = cost_of((spheres_[id].centre - spheres_[link.to].centre).norm(), link.clearance_m);
      if (std::abs(cost - link.cost) < kNotableCost) continue;
      link.cost = cost;
      changed_.push_back(id);
    }
  }
}

std::vector<SphereId> SphereGraph::take_changed() {
  std::ranges::sort(changed_);
  changed_.erase(std::unique(changed_.begin(), changed_.end()), changed_.end());
  for (const SphereId id : changed_) {
    if (!exists(id)) unused_.push_back(id);
  }
  return std::exchange(changed_, {});
}

}  // namespace myotis
