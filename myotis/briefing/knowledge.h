#pragma once

#include <string>
#include <vector>

#include "myotis/core/artifact_class.h"
#include "myotis/core/picture.h"
#include "myotis/core/site_grid.h"
#include "myotis/survey/team_walls.h"

namespace myotis {

class BaseStation;
struct StationConfig;

struct Find {
  /// As in the console.
  std::size_t id = 0;
  ArtifactClass kind = ArtifactClass::kSurvivor;
  Vec3 position = Vec3::Zero();
  /// Two standard deviations, along the least certain axis.
  double uncertainty_m = 0;
  double confidence = 0;
  std::string seen_by;
  Time last_seen;
  /// By the operator.
  bool confirmed = false;
  std::string note;
  /// The best that there is.
  Picture picture;
};

struct Danger {
  enum class Kind { kObstruction, kDrop, kFog, kBlockedArea, kLostUav };

  Kind kind = Kind::kObstruction;
  Vec3 position = Vec3::Zero();
  double radius_m = 0;
  std::string text;
};

/// All that a briefing is made from. It owes nothing to the base from which it was taken.
struct Knowledge {
  std::string title;
  Time time;
  SiteGrid site;
  Vec3 entrance = Vec3::Zero();
  /// Survivors first; none that the operator has rejected.
  std::vector<Find> finds;
  /// Those that the walls cannot tell of.
  std::vector<Danger> dangers;
  /// Where a way leads on that no UAV has taken.
  std::vector<Vec3> open_ends;
  WallNews walls;
};

void put_survivors_first(std::vector<Find>& finds);

/// It is quick, so a base need not wait while its briefing is worked out.
Knowledge knowledge_of(const BaseStation& base, const StationConfig& config, Time now);

}  // namespace myotis
