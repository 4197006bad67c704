#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "myotis/mapping/ltv_map.h"
#include "myotis/mapping/point_index.h"
#include "myotis/search/rank.h"
#include "myotis/search/search_maps.h"
#include "myotis/search/search_settings.h"

namespace myotis {

/// What the radio has brought from one teammate.
struct TeammateReport {
  std::shared_ptr<const LtvMap> map;
  /// Where it was bound when last heard of, if it was still searching.
  std::optional<Vec3> goal;
  /// Where it was then, if that is known.
  std::optional<Vec3> position;
  /// How long it can have searched on unheard: until now, or until its battery sent it back into radio range.
  double unheard_search_s = 0;
};

/// Teammates' LTVMaps, checked against each other and against the UAV's own maps.
class TeamMaps {
 public:
  /// The best goal that a teammate's map offers from some place in it.
  struct Onward {
    /// The goal's value less the way there, which counts for more the likelier it is that someone has been first.
    Rank reward;
    double cost = 0;
  };

  explicit TeamMaps(Objective objective) : objective_(objective) {}
  TeamMaps() = default;

  void update(const std::vector<TeammateReport>& reports, const SearchMaps& own, const std::vector<Vec3>& own_frontiers,
              const Vec3& own_position = Vec3::Zero());

  /// l(ξ ∈ V_exp): the likelihood that a teammate has already explored the place.
  double explored(const Vec3& position) const;
  /// A frontier reached through teammates' maps; failing that, and a tier lower, a poorly covered segment.
  std::optional<Onward> onward(const Vec3& position) const;
  /// Whether a teammate's cameras have covered the segment that holds the place.
  bool is_covered(const Vec3& position) const;
  /// The likelihood that a teammate gets to a frontier first: it is bound for somewhere near and is ahead, or has long
  /// been searching thereabouts unheard.
  double claim_on(const Vec3& position) const;
  /// Whether no teammate has explored a frontier, or has a claim on it.
  bool is_left_to_us(const Vec3& position) const { return explored(position) == 0 && claim_on(position) == 0; }

 private:
  struct Received {
    TeammateReport report;
    PointIndex index{kLargestSegmentM};
    /// By segment.
    std::vector<std::optional<Onward>> onward;

    double explored(const Vec3& position) const;
  };

  static constexpr double kLargestSegmentM = 16;

  double taken(const Vec3& frontier, const Received& owner, const SearchMaps& own,
               const std::vector<Vec3>& own_frontiers) const;
  void spread_rewards(Received& received, const SearchMaps& own, const std::vector<Vec3>& own_frontiers) const;

  Objective objective_ = Objective::kArtifacts;
  Vec3 own_position_ = Vec3::Zero();
  std::vector<Received> received_;
};

}  // namespace myotis
