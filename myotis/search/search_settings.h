#pragma once

#include "myotis/core/fields.h"

namespace myotis {

enum class Strategy { kGreedy, kDeadEnd, kTour };
/// With kVolume, no time is spent on showing surfaces to the cameras.
enum class Objective { kArtifacts, kVolume };

/// Values are in the SphereMap's units of cost, which are metres of flight through open space.
struct SearchSettings {
  /// What a frontier viewpoint is worth: the first, plus the second times the share of its rays that meet the unknown.
  double frontier_base = 70;
  double frontier_gain = 80;
  /// The least such share for a frontier.
  double least_unknown_share = 0.04;
  /// What a surface viewpoint is worth for each unseen facet of floor that it shows.
  double surface_gain = 0.6;
  /// Surface viewpoints that show fewer such facets than the first wait until all else is done; those that show fewer
  /// than the second are no goals at all.
  double major_surface_facets = 12;
  double least_surface_facets = 0.5;
  /// When its frontiers are used up, a tour flies this much further for each such facet.
  double sweep_cost_per_facet = 9;
  /// The weight of the dead-end strategy's bonus for going deeper.
  double depth_weight = 0.6;
  /// After this long near a place, the viewpoints there are worth nothing.
  double visit_limit_s = 20;
  /// A UAV that gets no closer to its goal for this long, or stands still for half as long, has stalled.
  double goal_timeout_s = 10;
  /// Whether it searches through fog when no frontier is left in clear air.
  bool through_fog = true;

  Fields fields() {
    return {{"frontier_base", &frontier_base, 0, 500},
            {"frontier_gain", &frontier_gain, 0, 500},
            {"least_unknown_share", &least_unknown_share, 0.01, 1},
            {"surface_gain", &surface_gain, 0, 100},
            {"major_surface_facets", &major_surface_facets},
            {"least_surface_facets", &least_surface_facets, 0.1},
            {"depth_weight", &depth_weight, 0, 1},
            {"visit_limit_s", &visit_limit_s, 1},
            {"goal_timeout_s", &goal_timeout_s, 1},
            {"sweep_cost_per_facet", &sweep_cost_per_facet, 0, 1000},
            {"through_fog", &through_fog}};
  }
};

}  // namespace myotis
