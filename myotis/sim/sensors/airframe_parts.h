#pragma once

#include <vector>

#include "myotis/sim/world/ray_packet.h"

namespace myotis {

/// Where the rays of one packet meet their own vehicle; infinite where they do not.
struct AirframeRanges {
  RayPacket::Lanes solid_m = RayPacket::Lanes::Constant(INFINITY);
  /// To a rotor's disc, which stops a ray only if a blade is passing.
  RayPacket::Lanes rotor_m = RayPacket::Lanes::Constant(INFINITY);

  bool any() const { return solid_m.min(rotor_m).minCoeff() < INFINITY; }
};

/// The arms, legs and rotors that stand in one sensor's view, fixed to the body. The simulator puts every sensor at the
/// body's centre, so each sees the parts from where it would really sit.
class AirframeParts {
 public:
  /// Nothing is in view.
  AirframeParts() = default;
  /// `radius_m` is the vehicle's.
  static AirframeParts around_lidar(double radius_m);
  static AirframeParts below_camera(double radius_m);

  /// Fills one lane for a ray in the body's frame.
  void cast(const Vec3& origin, const Vec3& direction, int lane, AirframeRanges& ranges) const;

 private:
  struct Rod {
    Vec3 from;
    Vec3 to;
    double radius_m;
  };
  /// Level.
  struct Disc {
    Vec3 centre;
    double radius_m;
  };

  /// From the parts on the front left of an X500.
  AirframeParts(const std::vector<Rod>& rods, const Disc& rotor, double radius_m);

  std::vector<Rod> rods_;
  std::vector<Disc> rotors_;
};

}  // namespace myotis
