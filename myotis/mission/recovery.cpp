#include "myotis/mission/recovery.h"

#include <algorithm>
#include <array>

#include "myotis/planning/polyline.h"

namespace myotis {
namespace {

constexpr double kSamePlaceM = 3;
constexpr double kPassageAheadM = 2;
constexpr double kPassageRadiusM = 1.4;

struct RemedyRow {
  StallCause cause;
  Remedy remedy;
};

/// For each cause, in the order in which they are tried. After them comes kGiveUp.
constexpr std::array<RemedyRow, 6> kRemedies{{{StallCause::kTraffic, Remedy::kDetour},
                                              {StallCause::kFog, Remedy::kDetour},
                                              {StallCause::kFog, Remedy::kCrossFog},
                                              {StallCause::kFog, Remedy::kClosePassage},
                                              {StallCause::kGeometry, Remedy::kDetour},
                                              {StallCause::kGeometry, Remedy::kClosePassage}}};

bool can_help(Remedy remedy, Mode mode, const NavigationStatus& navigation) {
  // With the goal at hand, it is not the passage that is to blame.
  const bool goal_is_beyond = navigation.on_route && navigation.remaining_m > kPassageAheadM + kPassageRadiusM;
  if (remedy == Remedy::kCrossFog) return mode == Mode::kReturn;
  return goal_is_beyond && (remedy == Remedy::kDetour || mode == Mode::kExplore);
}

}  // namespace

Remedy Recovery::answer(StallCause cause, Mode mode, const Situation& situation) {
  for (const RemedyRow& row : kRemedies) {
    const auto is_the_same = [&](const Attempt& earlier) {
      return earlier.remedy == row.remedy && earlier.mode == mode &&
             (earlier.place.position - situation.position()).norm() < kSamePlaceM;
    };
    if (row.cause != cause || !can_help(row.remedy, mode, situation.navigation)) continue;
    if (std::ranges::any_of(attempts_, is_the_same)) continue;
    attempts_.push_back({row.remedy, mode, situation.world.anchored(situation.position())});
    return row.remedy;
  }
  return Remedy::kGiveUp;
}

void Recovery::follow(const AnchorMoves& moves) {
  for (Attempt& attempt : attempts_) moves.apply(attempt.place);
}

Cylinder passage_ahead(const Situation& situation) {
  return {point_along(situation.intention, kPassageAheadM), kPassageRadiusM, 2 * kPassageRadiusM};
}

}  // namespace myotis
