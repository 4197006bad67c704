#pragma once

#include <memory>
#include <optional>
#include <span>

#include "myotis/mapping/route.h"

namespace myotis {

struct CloudRouterOptions {
  /// Routes keep at least this far from the cloud: 0.1 to 2.
  double clearance_m = 0.47;
  /// Higher takes longer ways round narrow places; 0 takes the shortest.
  double risk_weight = 1.5;
};

/// Routes in a finished point cloud, through a SphereMap. A cloud does not say what its scanner never saw, so all
/// space within its bounding box that holds no points counts as free: close large holes in the walls first.
class CloudRouter {
 public:
  /// Fills the space that can be reached from `inside` with spheres, in time that follows its volume. The points are in
  /// metres; those that are not finite are ignored. Throws InputError if `inside` has too little clearance.
  CloudRouter(std::span<const Vec3f> cloud, const Vec3& inside, const CloudRouterOptions& options = {});
  CloudRouter(CloudRouter&&) noexcept;
  CloudRouter& operator=(CloudRouter&&) noexcept;
  ~CloudRouter();

  /// Nothing if there is no way, or an end has too little clearance. Not for several threads at once.
  std::optional<Route> route(const Vec3& start, const Vec3& goal) const;

 private:
  struct Maps;
  std::unique_ptr<Maps> maps_;
};

}  // namespace myotis
