#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "myotis/core/mesh.h"
#include "myotis/sim/world/ray_packet.h"

namespace myotis {

/// The solids that stand still, for rays and distances. Any number of threads may query it between calls of add().
class World {
 public:
  /// A stand-in is the rough solid of something that cameras see in detail.
  enum class Solids { kAll, kWithoutStandIns };

  World();
  World(World&&) noexcept;
  ~World();

  /// Each mesh gets a tree of its own, so add few.
  void add(const Mesh& mesh);
  void add_stand_ins(const Mesh& mesh);
  /// Grows with each add(): what was learnt of free space before it no longer holds.
  std::size_t version() const;
  const Box& bounds() const { return bounds_; }

  /// The distance to the first solid along a unit `direction`.
  std::optional<double> cast(const Vec3& origin, const Vec3& direction, double reach_m) const;
  void cast(RayPacket& rays, Solids solids = Solids::kAll) const;
  bool in_sight(const Vec3& a, const Vec3& b) const;

  /// The exact distance to the nearest solid, or `reach_m` if none is nearer. Given `ignored_below`, triangles whose
  /// nearest point lies on that plane's negative side do not count.
  double clearance(const Vec3& point, double reach_m,
                   const std::optional<Eigen::Hyperplane<double, 3>>& ignored_below = std::nullopt) const;

 private:
  struct Trees;
  std::unique_ptr<Trees> trees_;
  Box bounds_;
};

}  // namespace myotis
