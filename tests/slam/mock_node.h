#pragma once

#include <deque>

#include "myotis/slam/own_track.h"
#include "tests/slam/mock_mine.h"

namespace myotis {

/// One UAV's SLAM on a mock flight.
struct MockNode {
  MockNode(NodeId id, std::vector<MockFlight::Step> flight, const SlamSettings& settings = {})
      : steps(std::move(flight)), slam(id, settings), track(slam, id, settings) {}

  void step(Time now) {
    for (; flown < steps.size() && steps[flown].keyframe.time <= now; ++flown) {
      track.add_to_path({steps[flown].keyframe.time, steps[flown].keyframe.T_map_lidar});
      track.add(steps[flown].keyframe);
      if (flown + 1 == steps.size()) track.finish();
    }
    slam.step(now);
  }

  double odometry_error_m() const {
    return (steps.back().keyframe.T_map_lidar.translation() - steps.back().T_world_lidar.translation()).norm();
  }
  /// At the end of the way.
  Vec3 corrected_error() const {
    return track.record().corrected.at(flown - 1).T_world_body.translation() -
           steps.at(flown - 1).T_world_lidar.translation();
  }

  std::vector<MockFlight::Step> steps;
  std::size_t flown = 0;
  Slam slam;
  OwnTrack track;
};

/// Nodes that all hear each other at once.
struct MockTeam {
  void run_until(double end_s) {
    for (; now < time_at(end_s); now += std::chrono::milliseconds(100)) {
      for (MockNode& node : nodes) {
        node.step(now);
        for (const Document& document : node.slam.take_documents()) {
          sent.push_back(document);
          for (MockNode& other : nodes) {
            if (&other != &node) other.slam.receive(document);
          }
        }
      }
    }
  }

  std::deque<MockNode> nodes;
  std::vector<Document> sent;
  Time now;
};

}  // namespace myotis
