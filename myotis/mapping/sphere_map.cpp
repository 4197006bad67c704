#include "myotis/mapping/sphere_map.h"

#include "myotis/mapping/sphere_growth.h"

namespace myotis {
namespace {

/// A shorter move brings a sphere no neighbours that matter.
constexpr double kRelinkBeyondM = 0.5;

/// With this, only spheres whose overlap alone proves the way between them are linked.
class UnknownField final : public ClearanceField {
 public:
  Clearance nearest(const Vec3& /*point*/, double /*reach_m*/) const override { return {}; }
};

}  // namespace

std::vector<Vec3> SphereMap::update(const Vec3& position) {
  std::vector<Vec3> pinches = grow_spheres(graph_, field_, position, random_);
  const std::vector<SphereId> changed = graph_.take_changed();
  // A sphere belongs to the anchor that saw the space which it stands for.
  for (const auto& ids : {changed, graph_.centred_within(position, graph_.settings().update_radius_m)}) {
    for (const SphereId id : ids) graph_.set_anchor(id, field_.map().anchor_at(graph_[id].centre));
  }
  segments_.update(graph_, field_.map(), changed);
  return pinches;
}

void SphereMap::follow(const AnchorMoves& moves, const Vec3& position, double radius_m) {
  graph_.follow(moves);
  for (SphereId id = 0; id < graph_.id_limit(); ++id) {
    const Vec3& centre = graph_[id].centre;
    const Pose* move = moves.of(graph_[id].anchor);
    if (move == nullptr || !graph_.exists(id)) continue;
    if ((centre - position).norm() <= radius_m) {
      graph_.link(id, field_);
    } else if ((*move * centre - centre).norm() > kRelinkBeyondM) {
      graph_.link(id, UnknownField());
    }
  }
  segments_.update(graph_, field_.map(), graph_.take_changed());
}

SphereMap SphereMap::moved(const AnchorMoves& moves) const {
  SphereMap copy = *this;
  copy.graph_.follow(moves);
  return copy;
}

}  // namespace myotis
