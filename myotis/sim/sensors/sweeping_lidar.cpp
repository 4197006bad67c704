#include "myotis/sim/sensors/sweeping_lidar.h"

#include <cmath>

namespace myotis {

SweepingLidar::SweepingLidar(const Lidar& lidar, double noise_m, Random random, const RangeFlaws& flaws)
    : lidar_(lidar),
      range_finder_({.min_range_m = static_cast<float>(lidar.min_range_m),
                     .max_range_m = static_cast<float>(lidar.max_range_m),
                     .noise_m = static_cast<float>(noise_m),
                     .lidar = true},
                    flaws, random) {
  for (int column = 0; column < lidar.columns; ++column) {
    const double azimuth = 2 * kPi * column / lidar.columns;
    headings_.emplace_back(Vec3(std::cos(azimuth), std::sin(azimuth), 0).cast<float>());
  }
  for (int first_ring = 0; first_ring < lidar.rings; first_ring += kPacketRings) {
    Band& band = bands_.emplace_back();
    for (int lane = 0; lane < RayPacket::kSize; ++lane) {
      const int ring = first_ring + lane / kPacketColumns;
      const double elevation = lidar.vertical_fov * (ring / (lidar.rings - 1.0) - 0.5);
      band.cos_elevation[lane] = static_cast<float>(std::cos(elevation));
      band.sin_elevation[lane] = static_cast<float>(std::sin(elevation));
    }
    find_airframe(flaws.airframe, band);
  }
}

void SweepingLidar::find_airframe(const AirframeParts& parts, Band& band) const {
  for (int first_column = 0; first_column < lidar_.columns; first_column += kPacketColumns) {
    AirframeRanges ranges;
    for (int lane = 0; lane < RayPacket::kSize; ++lane) {
      const Vec3f& heading = headings_[std::min(first_column + lane % kPacketColumns, lidar_.columns - 1)];
      const Vec3f direction = band.cos_elevation[lane] * heading + band.sin_elevation[lane] * Vec3f::UnitZ();
      parts.cast(lidar_.T_body_lidar.translation(), lidar_.T_body_lidar.linear() * direction.cast<double>(), lane,
                 ranges);
    }
    band.airframe.push_back(ranges.any() ? std::optional(ranges) : std::nullopt);
  }
}

LidarScan SweepingLidar::sweep(const Surroundings& surroundings, std::span<const TimedPose> track) {
  range_finder_.prepare(surroundings, track.front().T_world_body.translation());
  LidarScan scan{.start = track.front().time, .end = track.back().time};
  scan.points.reserve(lidar_.columns * lidar_.rings);
  for (int column = 0; column < lidar_.columns; column += kPacketColumns) {
    measure_columns(column, track);
    collect_columns(column, scan);
  }
  return scan;
}

void SweepingLidar::measure_columns(int first_column, std::span<const TimedPose> track) {
  RayPacket rays;
  RayPacket::Vectors outward;
  RayPacket::Vectors upward;
  for (int i = 0; i < kPacketColumns; ++i) {
    const int column = std::min(first_column + i, lidar_.columns - 1);
    const double place = static_cast<double>(column * (track.size() - 1)) / lidar_.columns;
    const auto before = static_cast<std::size_t>(place);
    // The poses are so close that their matrices can be blended as they are.
    Pose T_world_body = track[before].T_world_body;
    T_world_body.matrix() +=
        (place - std::floor(place)) * (track[before + 1].T_world_body.matrix() - T_world_body.matrix());
    const Eigen::Isometry3f T_world_lidar = (T_world_body * lidar_.T_body_lidar).cast<float>();
    const Vec3f out = T_world_lidar.linear() * headings_[column];
    for (int lane = i; lane < RayPacket::kSize; lane += kPacketColumns) {
      for (int axis = 0; axis < 3; ++axis) {
        rays.origin[axis][lane] = T_world_lidar(axis, 3);
        outward[axis][lane] = out[axis];
        upward[axis][lane] = T_world_lidar(axis, 2);
      }
    }
  }
  const Time time = track.front().time + (track.back().time - track.front().time) * first_column / lidar_.columns;
  for (Band& band : bands_) {
    for (int axis = 0; axis < 3; ++axis) {
      rays.direction[axis] = band.cos_elevation * outward[axis] + band.sin_elevation * upward[axis];
    }
    const std::optional<AirframeRanges>& airframe = band.airframe[first_column / kPacketColumns];
    band.intensity = range_finder_.measure(rays, time, airframe ? &*airframe : nullptr);
    band.range_m = rays.range_m;
  }
}

void SweepingLidar::collect_columns(int first_column, LidarScan& scan) const {
  for (int column = first_column; column < std::min(first_column + kPacketColumns, lidar_.columns); ++column) {
    const auto offset_s = static_cast<float>(seconds(scan.end - scan.start) * column / lidar_.columns);
    const Vec3f& heading = headings_[column];
    for (int ring = 0; ring < lidar_.rings; ++ring) {
      const Band& band = bands_[ring / kPacketRings];
      const int lane = ring % kPacketRings * kPacketColumns + column - first_column;
      const float range_m = band.range_m[lane];
      if (range_m == 0) continue;
      const float across_m = range_m * band.cos_elevation[lane];
      scan.points.push_back({{across_m * heading.x(), across_m * heading.y(), range_m * band.sin_elevation[lane]},
                             band.intensity[lane],
                             offset_s});
    }
  }
}

}  // namespace myotis
