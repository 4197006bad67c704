#pragma once

#include "myotis/artifacts/hypothesis_filter.h"
#include "myotis/control/controller_settings.h"
#include "myotis/control/limits.h"
#include "myotis/localization/odometry_settings.h"
#include "myotis/localization/state_estimator.h"
#include "myotis/mapping/map_settings.h"
#include "myotis/planning/planner_settings.h"
#include "myotis/search/search_settings.h"
#include "myotis/sensing/landing_spot.h"
#include "myotis/sensing/scan_filter.h"
#include "myotis/slam/slam_settings.h"
#include "myotis/survey/survey_settings.h"
#include "myotis/vision/artifact_detector.h"

namespace myotis {

struct MissionSettings {
  /// Whether the take-off needs the base's `approve_launch`, besides the safety operator's switch.
  bool await_base_approval = false;
  /// From approval to take-off: the time in which the approval can still be withdrawn.
  double takeoff_delay_s = 2;
  /// Above the floor, after take-off and before landing.
  double hover_height_m = 1.2;
  /// It turns back when the estimated time home, times the factor and plus the reserve, reaches the battery's time.
  double return_factor = 1.15;
  double return_reserve_s = 30;
  /// With `return_to: network`, the share of packets that the link from a landing spot must deliver.
  double least_link_quality = 0.7;
  /// Whether a glimpse too short to confirm is worth a closer look.
  bool look_again = true;
  /// Whether it flies back into radio range with the news of a survivor.
  bool carry_news = true;
  /// The share of the time left by which the battery's gauge may be too hopeful. The UAV counts on the rest.
  double battery_gauge_error = 0.1;
  /// Take-off waits until no teammate flies this near.
  double takeoff_separation_m = 3.5;
  /// Waiting for a teammate or a mover is no stall, for this long.
  double traffic_patience_s = 60;
  /// How long routes stay out of a passage at which the UAV has stalled.
  double detour_s = 90;
  /// With its pose lost it holds still for this long, and then lands where it is.
  double lost_patience_s = 4;
  /// How many spots it looks at before it lands on one that is not known to be safe.
  int landing_tries = 8;
  /// The steepest floor that it lands on where no safe spot is near.
  double marginal_slope_deg = 17;

  Fields fields() {
    return {{"await_base_approval", &await_base_approval},
            {"takeoff_delay_s", &takeoff_delay_s, 0, 60},
            {"hover_height_m", &hover_height_m, 0.8, 3},
            {"return_factor", &return_factor, 1, 5},
            {"return_reserve_s", &return_reserve_s, 10, 600},
            {"least_link_quality", &least_link_quality, 0.1, 1},
            {"look_again", &look_again},
            {"carry_news", &carry_news},
            {"battery_gauge_error", &battery_gauge_error, 0, 0.5},
            {"takeoff_separation_m", &takeoff_separation_m, 1, 20},
            {"traffic_patience_s", &traffic_patience_s, 0, 600},
            {"detour_s", &detour_s, 5, 3600},
            {"lost_patience_s", &lost_patience_s, 0, 60},
            {"landing_tries", &landing_tries, 1, 100},
            {"marginal_slope_deg", &marginal_slope_deg, 1, 30}};
  }
};

/// The autonomy's settings, one group a component.
struct UavSettings {
  ScanFilterSettings scan_filter;
  LandingSpotSettings landing_spot;
  OdometrySettings odometry;
  EstimatorSettings estimator;
  SlamSettings slam;
  DenseMapSettings dense_map;
  SphereMapSettings sphere_map;
  AnchoringSettings anchoring;
  SearchSettings search;
  PlannerSettings planner;
  MotionLimits limits;
  ControllerSettings controller;
  VisionSettings vision;
  HypothesisFilterSettings artifacts;
  MissionSettings mission;
  SurveySettings walls;

  /// Moves the defaults of the clearances with the vehicle's radius. Call it before a file's settings are read.
  void fit_to(double vehicle_radius_m);
  /// Sets the speed limit, and moves the defaults that would hold the UAV back with it. Call it before a file's
  /// settings are read.
  void fit_to_speed(double speed_mps);

  Fields fields() {
    return {{"scan_filter", scan_filter.fields()},
            {"landing_spot", landing_spot.fields()},
            {"odometry", odometry.fields()},
            {"estimator", estimator.fields()},
            {"slam", slam.fields()},
            {"dense_map", dense_map.fields()},
            {"sphere_map", sphere_map.fields()},
            {"search", search.fields()},
            {"planner", planner.fields()},
            {"limits", limits.fields()},
            {"controller", controller.fields()},
            {"vision", vision.fields()},
            {"artifacts", artifacts.fields()},
            {"mission", mission.fields()},
            {"anchoring", anchoring.fields()},
            {"walls", walls.fields()}};
  }
};

}  // namespace myotis
