#pragma once

#include <vector>

#include "myotis/mapping/map_settings.h"
#include "myotis/mapping/obstacle_field.h"
#include "myotis/mapping/point_index.h"

namespace myotis {

using SphereId = int;
inline constexpr double kMaxSphereRadiusM = ObstacleField::kMaxReachM;
/// Balls of free space that overlap by this much may be linked.
inline constexpr double kLinkOverlapM = 0.2;

struct Sphere {
  struct Link {
    SphereId to;
    /// The least along the straight line between the centres.
    double clearance_m;
    /// L + c·R.
    double cost;
  };

  Vec3 centre = Vec3::Zero();
  /// Zero marks an unused id.
  double radius_m = 0;
  std::vector<Link> links;
  AnchorId anchor = 0;
  /// It or a neighbour has been moved since it was last measured, so its radius and links are taken on trust.
  bool unchecked = false;
};

/// The SphereMap's first layer: balls of free space, linked where the UAV can fly from centre to centre.
class SphereGraph {
 public:
  explicit SphereGraph(const SphereMapSettings& settings) : settings_(settings), index_(2 * kMaxSphereRadiusM) {}

  /// Adds a sphere and links it.
  SphereId add(const Vec3& centre, double radius_m, const ClearanceField& field);
  void remove(SphereId id);
  /// Gives a sphere a new radius, and works out its links anew.
  void resize(SphereId id, double radius_m, const ClearanceField& field);
  /// Adds the links that it lacks.
  void link(SphereId id, const ClearanceField& field);
  void set_anchor(SphereId id, AnchorId anchor) { spheres_[id].anchor = anchor; }
  /// No link is lost, however far it is stretched.
  void follow(const AnchorMoves& moves);

  /// The cost of flying `length_m` with `clearance_m`.
  double cost_of(double length_m, double clearance_m) const;

  /// The spheres that a ball overlaps by kLinkOverlapM.
  std::vector<SphereId> overlapping(const Vec3& centre, double radius_m) const;
  std::vector<SphereId> centred_within(const Vec3& centre, double radius_m) const {
    return index_.within(centre, radius_m);
  }

  /// The spheres that were added or removed, or whose links changed, since the last call. Only then are the ids of
  /// removed spheres used again.
  std::vector<SphereId> take_changed();

  const Sphere& operator[](SphereId id) const { return spheres_[id]; }
  bool exists(SphereId id) const { return spheres_[id].radius_m > 0; }
  /// One more than the highest id.
  int id_limit() const { return static_cast<int>(spheres_.size()); }
  const SphereMapSettings& settings() const { return settings_; }

 private:
  void unlink(SphereId id);

  SphereMapSettings settings_;
  std::vector<Sphere> spheres_;
  std::vector<SphereId> unused_;
  std::vector<SphereId> changed_;
  PointIndex index_;
};

}  // namespace myotis
