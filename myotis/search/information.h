#pragma once

#include <functional>
#include <span>
#include <vector>

#include "myotis/mapping/facet_map.h"
#include "myotis/mapping/obstacle_field.h"

// What there is to see from a place.
namespace myotis {

/// The share of all directions from `position` in which unknown space begins within a few metres. A small share counts
/// for up to three times as much in a narrow place. Unknown space does not count where it `is_in_vain` to look.
double unknown_share(const ObstacleField& field, const Vec3& position,
                     const std::function<bool(const Vec3&)>& is_in_vain = {});

/// The facets that cameras at one place could cover better than they have been.
class SurfaceView {
 public:
  SurfaceView(const FacetMap& facets, std::span<const Camera> cameras, const Vec3& position);

  /// The sum of Facet::gain() over what the cameras see, with the body level and at `heading`.
  double gain(double heading) const;

 private:
  std::span<const Camera> cameras_;
  Vec3 position_;
  std::vector<Facet> visible_;
};

}  // namespace myotis
