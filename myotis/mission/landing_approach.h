#pragma once

#include "myotis/mission/behaviour.h"

namespace myotis {

/// The behaviour that finds somewhere to land. It hovers over one spot after another and looks at it: safe spots
/// first, then marginal ones, then floor that only the map knows. It succeeds over one that passes. After
/// `landing_tries` it fails, over its pad if that is near and clear, and otherwise where it is.
class LandingApproach final : public Behaviour {
 public:
  Decision step(const Situation& situation) override;
  Decision give_up(const Situation& situation) override;
  void follow(const AnchorMoves& moves) override;

 private:
  struct Candidate {
    Anchored spot;
    /// What the camera must find there; kUnknown for a last resort, which is not looked at.
    FloorGrade needs = FloorGrade::kSafe;
    /// Trusted where the camera cannot tell.
    bool is_pad = false;
  };

  bool was_rejected_near(const Vec3& spot, double distance_m) const;
  std::optional<Candidate> best_candidate(const Situation& situation) const;
  std::optional<Candidate> choose(const Situation& situation) const;
  Decision verify(const Situation& situation);
  Decision reject(const Situation& situation, const char* reason);

  std::optional<Candidate> candidate_;
  Vec3 station_ = Vec3::Zero();
  std::optional<Time> hovering_since_;
  std::vector<Anchored> rejected_;
  std::optional<Time> at_a_loss_since_;
  bool last_resort_tried_ = false;
};

}  // namespace myotis
