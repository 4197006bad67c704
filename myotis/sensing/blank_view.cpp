#include "myotis/sensing/blank_view.h"

#include <algorithm>
#include <cmath>

namespace myotis {

BlankView::BlankView(std::span<const LidarPoint> points, const Lidar& lidar, const Pose& T_world_lidar)
    : T_lidar_world_(T_world_lidar.inverse()), vertical_fov_(lidar.vertical_fov) {
  // It keeps in step with neither rings nor columns.
  constexpr std::size_t kStride = 3;
  decltype(blank_) empty;
  empty.set();
  for (std::size_t i = 0; i < points.size(); i += kStride) empty.reset(bin_of(points[i].position.cast<double>()));

  // Smaller holes are the far end of a passage, or the vehicle's own shadow.
  constexpr int kLeastBins = 3;
  for (int band = 0; band + kLeastBins <= kBands; ++band) {
    for (int bearing = 0; bearing < kBearings; ++bearing) {
      decltype(blank_) square;
      for (int i = 0; i < kLeastBins * kLeastBins; ++i)
        square.set((band + i / kLeastBins) * kBearings + (bearing + i % kLeastBins) % kBearings);
      if ((square & empty) == square) blank_ |= square;
    }
  }
}

int BlankView::bin_of(const Vec3& direction) const {
  const double height = std::atan2(direction.z(), direction.head<2>().norm()) / vertical_fov_ + 0.5;
  const double turn = std::atan2(direction.y(), direction.x()) / (2 * kPi) + 1;
  return std::clamp(static_cast<int>(height * kBands), 0, kBands - 1) * kBearings +
         static_cast<int>(turn * kBearings) % kBearings;
}

bool BlankView::is_blank(const Vec3& place) const { return blank_.any() && blank_[bin_of(T_lidar_world_ * place)]; }

}  // namespace myotis
