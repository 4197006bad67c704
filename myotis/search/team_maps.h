#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "myotis/mapping/ltv_map.h"
#include "myotis/mapping/point_index.h"
#include "myotis/search/rank.h"
#include "myotis/search/search_maps.h"

namespace myotis {

/// What the radio has brought from one teammate.
struct TeammateReport {
  std::shared_ptr<const LtvMap> map;
  /// Where it was bound when last heard of, if it was still searching.
  std::optional<Vec3> goal;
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

  void update(const std::vector<TeammateReport>& reports, const SearchMaps& own,
              const std::vector<Vec3>& own_frontiers);

  /// l(ξ ∈ V_exp): the likelihood that a teammate has already explored the place.
  double explored(const Vec3& position) const;
  /// A frontier reached through teammates' maps; failing that, and a tier lower, a poorly covered segment.
  std::optional<Onward> onward(const Vec3& position) const;
  /// Whether a teammate's cameras have covered the segment that holds the place.
  bool is_covered(const Vec3& position) const;
  /// Whether a teammate is bound for somewhere near.
  bool is_claimed(const Vec3& position) const;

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

  std::vector<Received> received_;
};

}  // namespace myotis
