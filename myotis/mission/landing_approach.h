#pragma once

#include "myotis/mission/flight_context.h"

namespace myotis {

/// The behaviour that finds somewhere to land: it flies to the nearest spot of the LandMap, looks at it again, and
/// moves on to the next if it is no longer safe.
class LandingApproach {
 public:
  /// `pad` is tried first, and is trusted where the camera cannot tell.
  LandingApproach(FlightContext& flight, const std::optional<Vec3>& pad) : flight_(flight), pad_(pad), spot_(pad) {}

  /// True once the UAV hovers over a safe spot.
  bool fly();

 private:
  bool is_usable(const Vec3& spot) const;
  std::optional<Vec3> choose_spot() const;
  bool verify();
  void reject(const char* reason);

  FlightContext& flight_;
  std::optional<Vec3> pad_;
  std::optional<Vec3> spot_;
  std::optional<Vec3> hover_;
  std::optional<Time> hovering_since_;
};

}  // namespace myotis
