#include "myotis/links/ros/sensor_publisher.h"

#include <deque>

#include "myotis/io/recording/ros/encode_messages.h"
#include "myotis/io/recording/ros/frame_names.h"
#include "myotis/links/ros/ros_topic.h"

namespace myotis {
namespace {

std::optional<RosWriter> writer_if_named(const RosNode& node, const std::string& topic, const RosType& type,
                                         int depth) {
  if (topic.empty()) return std::nullopt;
  return std::optional<RosWriter>(std::in_place, node, topic, type, depth);
}

}  // namespace

struct CameraWriters {
  CameraWriters(const RosNode& node, const SensorTopics::CameraTopics& topics, Camera lens, const std::string& name)
      : camera(std::move(lens)),
        frame(name + "_optical"),
        image(writer_if_named(node, topics.image, kRosImage, 2)),
        info(writer_if_named(node, topics.info, kRosCameraInfo, 2)),
        detections(writer_if_named(node, topics.detections, kRosDetections, 10)) {}

  void write_info(Time stamp) const {
    if (info) info->write(encode_camera_info(stamp, frame, camera));
  }

  void write_image(Time stamp, std::string_view encoding, std::span<const std::byte> pixels) const {
    write_info(stamp);
    if (image) image->write(encode_image(stamp, frame, camera, encoding, pixels));
  }

  Camera camera;
  std::string frame;
  std::optional<RosWriter> image, info, detections;
};

struct SensorPublisher::Topics {
  const RosNode& node;
  std::string uav;
  std::optional<RosWriter> points, imu;
  std::deque<CameraWriters> depth, colour;
};

SensorPublisher::SensorPublisher(const RosNode& node, const SensorTopics& topics, const Rig& rig,
                                 const std::string& uav_name)
    : topics_(new Topics{node, uav_name, writer_if_named(node, topics.points, kRosPointCloud2, 5),
                         writer_if_named(node, topics.imu, kRosImu, 200)}) {
  for (int i = 0; i < std::ssize(topics.depth_cameras); ++i) {
    topics_->depth.emplace_back(node, topics.depth_cameras[i], rig.depth_cameras.at(i).camera,
                                frame_name(uav_name, depth_camera_name(i)));
  }
  for (int i = 0; i < std::ssize(topics.colour_cameras); ++i) {
    topics_->colour.emplace_back(node, topics.colour_cameras[i], rig.colour_cameras.at(i),
                                 frame_name(uav_name, colour_camera_name(i)));
  }
}

SensorPublisher::~SensorPublisher() = default;

void SensorPublisher::publish(const LidarScan& scan) {
  if (!topics_->points) return;
  const LidarScan stamped{topics_->node.stamp_of(scan.start), topics_->node.stamp_of(scan.end), scan.points};
  topics_->points->write(encode_scan(stamped, frame_name(topics_->uav, "lidar")));
}

void SensorPublisher::publish(const ImuSample& sample) {
  if (!topics_->imu) return;
  ImuSample stamped = sample;
  stamped.time = topics_->node.stamp_of(sample.time);
  topics_->imu->write(encode_imu(stamped, frame_name(topics_->uav, "imu")));
}

void SensorPublisher::publish(const DepthImage& image) {
  if (image.camera >= std::ssize(topics_->depth)) return;
  topics_->depth[image.camera].write_image(topics_->node.stamp_of(image.time), "32FC1",
                                           std::as_bytes(std::span(image.depth_m)));
}

void SensorPublisher::publish(const CameraImage& image) {
  if (image.camera >= std::ssize(topics_->colour)) return;
  topics_->colour[image.camera].write_image(topics_->node.stamp_of(image.time), "rgb8",
                                            std::as_bytes(std::span(image.pixels.bytes)));
}

void SensorPublisher::publish(const DetectionFrame& frame) {
  if (frame.camera >= std::ssize(topics_->colour)) return;
  const CameraWriters& camera = topics_->colour[frame.camera];
  const DetectionFrame stamped{topics_->node.stamp_of(frame.time), frame.camera, frame.detections};
  camera.write_info(stamped.time);
  if (camera.detections) camera.detections->write(encode_detections(stamped, camera.frame));
}

}  // namespace myotis
