#pragma once

#include "myotis/mission/behaviour.h"

namespace myotis {

/// The behaviour that finds somewhere to land: it flies to the nearest spot of the LandMap, looks at it again, and
/// moves on to the next if it is no longer safe.
class LandingApproach final : public Behaviour {
 public:
  /// `pad` is tried first, and is trusted where the camera cannot tell.
  explicit LandingApproach(const std::optional<Vec3>& pad) : pad_(pad), spot_(pad) {}

  Decision step(const Situation& situation) override;
  Decision review(const Situation& situation, double stalled_s) override;

 private:
  bool is_usable(const Situation& situation, const Vec3& spot) const;
  std::optional<Vec3> choose_spot(const Situation& situation) const;
  Decision verify(const Situation& situation);
  Decision reject(const Situation& situation, const char* reason);

  std::optional<Vec3> pad_;
  std::optional<Vec3> spot_;
  std::optional<Vec3> hover_;
  std::optional<Time> hovering_since_;
  std::vector<Vec3> rejected_;
};

}  // namespace myotis
