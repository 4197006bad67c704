#pragma once

#include <span>
#include <string>

#include "myotis/core/geometry.h"

namespace myotis {

/// A point that is known in some object's frame, and was measured by a total station.
struct SurveyedPoint {
  /// "FILE:LINE".
  std::string where;
  Vec3 known;
  Vec3 measured;
};

struct SurveyFit {
  Pose T_station_object = Pose::Identity();
  /// The root mean square distance between the measured points and the known ones, so placed.
  double residual_m = 0;
  /// About the axis that the points determine least.
  double rotation_sigma_deg = 0;
};

/// Throws InputError if the points, which `source` names, are too few or too nearly in line, or if one is off by more
/// than `tolerance_m`.
SurveyFit fit_survey(std::span<const SurveyedPoint> points, const std::string& source, double tolerance_m);

}  // namespace myotis
