#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace myotis {

/// Learns which rays of one sensor meet the vehicle's own arms, legs and rotors, and at what range. A near return that
/// belongs to a surface reaching further off is the world's, as is one on a ray that has long been clear.
class AirframeMask {
 public:
  /// Of the sphere that holds the vehicle.
  explicit AirframeMask(double radius_m);

  /// Learns from one frame, and gives the indices of its own returns. `ranges_m` is row by row, with 0 for no return,
  /// and must keep its layout from call to call.
  std::vector<int> own_returns(std::span<const float> ranges_m, int columns, double columns_per_rad);

 private:
  struct Ray {
    /// The mean of its own returns.
    float range_m = 0;
    std::uint16_t own_frames = 0;
    /// Since the last own return.
    std::uint16_t clear_frames = 0;

    bool known_clear() const;
    void note_own(float own_range_m);
    void note_clear();
  };

  bool is_learnt(int index, float range_m, int columns) const;

  float radius_m_;
  std::vector<Ray> rays_;
};

}  // namespace myotis
