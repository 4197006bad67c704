#include "myotis/links/ros/rviz_publisher.h"

#include <algorithm>

#include "myotis/io/recording/ros/encode_messages.h"
#include "myotis/io/recording/ros/frame_names.h"
#include "myotis/links/ros/ros_topic.h"

namespace myotis {
namespace {

std::string topic_of_uav(std::string uav, const std::string& part) {
  for (char& letter : uav) letter = std::isalnum(static_cast<unsigned char>(letter)) != 0 ? letter : '_';
  const bool starts_well = !uav.empty() && std::isdigit(uav.front()) == 0;
  return (starts_well ? "/" : "/_") + uav + "/" + part;
}

}  // namespace

struct RvizPublisher::Topics {
  const RosNode& node;
  std::string body_frame;
  RosWriter mounts, transforms, odometry, path, map;
};

RvizPublisher::RvizPublisher(const RosNode& node, const std::string& uav_name, const Rig& rig)
    : topics_(new Topics{node,
                         frame_name(uav_name, "base_link"),
                         {node, "/tf_static", kRosTransforms, 1, true},
                         {node, "/tf", kRosTransforms, 100},
                         {node, topic_of_uav(uav_name, "odometry"), kRosOdometry, 10},
                         {node, topic_of_uav(uav_name, "path"), kRosPath, 1},
                         {node, topic_of_uav(uav_name, "map"), kRosPointCloud2, 1}}) {
  topics_->mounts.write(encode_transforms(node.stamp_of(Time()), sensor_mounts(uav_name, rig)));
}

RvizPublisher::~RvizPublisher() = default;

void RvizPublisher::publish_state(const VehicleState& state) {
  VehicleState stamped = state;
  stamped.time = topics_->node.stamp_of(state.time);
  topics_->transforms.write(encode_transforms(stamped.time, {{kWorldFrame, topics_->body_frame, state.pose()}}));
  topics_->odometry.write(encode_odometry(stamped, kWorldFrame, topics_->body_frame));
}

void RvizPublisher::publish_path(Time now, std::span<const TimedPose> poses) {
  if (!topics_->path.has_subscribers()) return;
  std::vector<TimedPose> stamped(poses.begin(), poses.end());
  for (TimedPose& pose : stamped) pose.time = topics_->node.stamp_of(pose.time);
  topics_->path.write(encode_path(topics_->node.stamp_of(now), kWorldFrame, stamped));
}

void RvizPublisher::publish_map(Time now, std::span<const Vec3f> points) {
  topics_->map.write(encode_points(topics_->node.stamp_of(now), kWorldFrame, points));
}

bool RvizPublisher::map_wanted() const { return topics_->map.has_subscribers(); }

}  // namespace myotis
