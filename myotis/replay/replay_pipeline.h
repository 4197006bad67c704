#pragma once

#include <memory>

#include "myotis/io/replay_record.h"
#include "myotis/mission/world_model.h"
#include "myotis/replay/replay_plan.h"
#include "myotis/replay/scan_stream.h"
#include "myotis/slam/own_track.h"

namespace myotis {

/// The onboard filter, odometry, SLAM and maps, fed from one recording.
class ReplayPipeline {
 public:
  /// `slam` must outlive it. It is track `number` there, and only the first has a known start.
  ReplayPipeline(ReplayPlan plan, Slam& slam, NodeId number);

  void add(ReplayScan next, ReplayRecord& record);
  /// After the last scan.
  void end();
  /// Adds what rests on the final solution: the corrected path, the closures and the map.
  void complete(ReplayRecord& record);
  const TrackId& track() const { return track_.id(); }

 private:
  void add_motion_until(Time time);
  void close_loops(const OdometryResult& result, const ReplayRecord::Scan& scan);
  void map(OdometryResult result, Time time, bool in_fog);

  ReplayPlan plan_;
  UavConfig config_;
  std::unique_ptr<Odometry> odometry_;
  Slam& slam_;
  OwnTrack track_;
  WorldModel world_;
  Interval sphere_updates_{std::chrono::milliseconds(500)};
  std::optional<ImuSample> next_sample_ = plan_.motion();
  bool has_matched_ = false;
};

}  // namespace myotis
