#pragma once

#include <limits>
#include <optional>
#include <queue>
#include <vector>

#include "myotis/mapping/keep_outs.h"
#include "myotis/mapping/route.h"
#include "myotis/mapping/sphere_map.h"

namespace myotis {

/// The cheapest routes from one place through a SphereMap: link by link nearby, and from portal to portal beyond.
/// It is valid until the map or the keep-outs change.
class CostField {
 public:
  /// Routes to everywhere that costs at most `limit`.
  CostField(const SphereMap& map, const KeepOuts& keep_outs, const Vec3& start,
            double limit = std::numeric_limits<double>::infinity());

  /// Searches only as far as the one goal needs.
  static std::optional<Route> route(const SphereMap& map, const KeepOuts& keep_outs, const Vec3& start,
                                    const Vec3& goal);

  /// Nothing if the goal, which should have the least clearance or more, cannot be reached.
  std::optional<double> cost_to(const Vec3& goal) const;
  std::optional<Route> route_to(const Vec3& goal) const;

 private:
  struct Label {
    double cost;
    /// Negative at the start.
    SphereId previous;
    /// The portal of this segment whose cached path led here; negative after a single link.
    int portal;
  };
  /// A way to end a route: from a labelled sphere, along a portal's cached path if it is not negative, to `last`.
  struct Ending {
    SphereId labelled;
    int portal;
    SphereId last;
    double cost;
  };

  CostField(const SphereMap& map, const KeepOuts& keep_outs, const Vec3& start, double limit,
            const std::optional<Vec3>& goal);
  void set_out();
  void relax(SphereId id, const Label& label);
  void expand(SphereId id, double cost);
  /// Each with the cost from its labelled sphere on.
  std::vector<Ending> endings_for(const Vec3& goal) const;
  std::optional<Ending> best_of(const std::vector<Ending>& endings) const;
  /// Appends the spheres after `from` on the cached path to its segment's portal.
  void append_cached(SphereId from, int portal, std::vector<SphereId>& spheres) const;

  const SphereMap& map_;
  const KeepOuts& keep_outs_;
  Vec3 start_;
  double start_clearance_m_;
  std::optional<Vec3> goal_;
  tsl::robin_map<SphereId, Label> labels_;
  using Entry = std::tuple<double, double, SphereId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open_;
};

}  // namespace myotis
