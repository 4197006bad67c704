#pragma once

#include <optional>
#include <span>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/core/readings.h"
#include "myotis/sim/sensors/range_finder.h"

namespace myotis {

/// A spinning LiDAR. It turns to the left from straight ahead, and fires each column from the pose of that instant.
class SweepingLidar {
 public:
  /// `lidar` is as it is truly mounted.
  SweepingLidar(const Lidar& lidar, double noise_m, Random random, const RangeFlaws& flaws = {});

  /// `track` is the body's poses at even steps from the sweep's start to its end. Points come column by column, and
  /// within a column from the lowest ring up.
  LidarScan sweep(const Surroundings& surroundings, std::span<const TimedPose> track);

 private:
  /// A packet holds this many neighbouring columns of each of a few rings.
  static constexpr int kPacketColumns = 8;
  static constexpr int kPacketRings = RayPacket::kSize / kPacketColumns;

  /// The rings of one packet, and what they last measured.
  struct Band {
    RayPacket::Lanes cos_elevation;
    RayPacket::Lanes sin_elevation;
    RayPacket::Lanes range_m;
    RayPacket::Lanes intensity;
    /// By packet of the sweep.
    std::vector<std::optional<AirframeRanges>> airframe;
  };

  void find_airframe(const AirframeParts& parts, Band& band) const;
  void measure_columns(int first_column, std::span<const TimedPose> track);
  void collect_columns(int first_column, LidarScan& scan) const;

  Lidar lidar_;
  RangeFinder range_finder_;
  /// By column, in the LiDAR's frame.
  std::vector<Vec3f> headings_;
  std::vector<Band> bands_;
};

}  // namespace myotis
