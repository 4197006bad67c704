#include "myotis/links/ros/sensor_subscriber.h"

#include <deque>
#include <mutex>

#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/ros/decode_cameras.h"
#include "myotis/io/recording/ros/decode_messages.h"
#include "myotis/io/recording/scan_of_cloud.h"
#include "myotis/links/ros/ros_topic.h"

namespace myotis {

/// One topic, which may be unused, and how its messages have fared.
class RosSubscription {
 public:
  RosSubscription(const RosNode& node, const std::string& topic, const RosType& type, int depth)
      : depth_(depth), status_{topic} {
    if (!topic.empty()) reader_.emplace(node, topic, type, depth);
  }

  /// What `decode` makes of the oldest message that it can use.
  template <class Decode>
  std::optional<std::invoke_result_t<Decode, BagMessage>> take(const Decode& decode) {
    static const BagTopic kCdr{.encoding = "cdr"};
    for (int tries = 0; reader_ && tries < depth_; ++tries) {
      const std::optional<std::string> cdr = reader_->take();
      if (!cdr) break;
      try {
        auto value = decode(BagMessage{.topic = &kCdr, .data = *cdr});
        note("");
        return value;
      } catch (const DamagedData& error) {
        note(error.what());
      }
    }
    return std::nullopt;
  }

  bool used() const { return reader_.has_value(); }

  void report(std::vector<RosTopicStatus>& statuses) const {
    if (!reader_) return;
    const std::scoped_lock lock(mutex_);
    statuses.emplace_back(status_).publishers = reader_->publishers();
  }

 private:
  void note(const char* problem) {
    const std::scoped_lock lock(mutex_);
    ++status_.messages;
    status_.problem = problem;
  }

  int depth_;
  std::optional<RosReader> reader_;
  mutable std::mutex mutex_;
  RosTopicStatus status_;
};

class CameraSubscriptions {
 public:
  CameraSubscriptions(const RosNode& node, const SensorTopics::CameraTopics& topics)
      : image(node, topics.image, kRosImage, 1),
        info(node, topics.info, kRosCameraInfo, 1),
        detections(node, topics.detections, kRosDetections, 4) {}

  std::optional<Camera> newest_camera(bool rectified) {
    const std::scoped_lock lock(mutex_);
    const auto decode = [&](const BagMessage& message) { return decode_camera_info(message, rectified); };
    if (std::optional<Camera> camera = info.take(decode)) camera_ = std::move(camera);
    return camera_;
  }

  RosSubscription image;
  RosSubscription info;
  RosSubscription detections;

 private:
  std::mutex mutex_;
  std::optional<Camera> camera_;
};

namespace {

constexpr int kImuSamplesKept = 200;

CameraSubscriptions* camera_at(std::deque<CameraSubscriptions>& cameras, int index) {
  return index >= 0 && index < std::ssize(cameras) ? &cameras[index] : nullptr;
}

template <class Reading>
std::optional<Reading> of_camera(std::optional<Reading> reading, int camera, const RosNode& node) {
  if (reading) {
    reading->time = node.time_of(reading->time);
    reading->camera = camera;
  }
  return reading;
}

}  // namespace

struct SensorSubscriber::Topics {
  const RosNode& node;
  RosSubscription points;
  RosSubscription imu;
  std::deque<CameraSubscriptions> depth;
  std::deque<CameraSubscriptions> colour;
};

SensorSubscriber::SensorSubscriber(const RosNode& node, const SensorTopics& topics)
    : topics_(
          new Topics{node, {node, topics.points, kRosPointCloud2, 2}, {node, topics.imu, kRosImu, kImuSamplesKept}}) {
  for (const auto& camera : topics.depth_cameras) topics_->depth.emplace_back(node, camera);
  for (const auto& camera : topics.colour_cameras) topics_->colour.emplace_back(node, camera);
}

SensorSubscriber::~SensorSubscriber() = default;

std::optional<LidarScan> SensorSubscriber::take_scan(double sweep_s) {
  return topics_->points.take([&](const BagMessage& message) {
    LidarScan scan = scan_of(decode_cloud(message), sweep_s);
    scan.start = topics_->node.time_of(scan.start);
    scan.end = topics_->node.time_of(scan.end);
    return scan;
  });
}

std::vector<ImuSample> SensorSubscriber::take_imu() {
  std::vector<ImuSample> samples;
  while (samples.size() < kImuSamplesKept) {
    const std::optional<LoggedImu> imu = topics_->imu.take(decode_imu);
    if (!imu) break;
    samples.push_back({topics_->node.time_of(imu->stamp), imu->angular_velocity, imu->acceleration,
                       imu->attitude.value_or(Quat::Identity()).normalized()});
  }
  return samples;
}

std::optional<DepthImage> SensorSubscriber::take_depth(int camera, const Camera& wanted) {
  CameraSubscriptions* topics = camera_at(topics_->depth, camera);
  if (topics == nullptr) return std::nullopt;
  const std::optional<Camera> source = topics->newest_camera(true);
  const auto decode = [&](const BagMessage& message) {
    if (topics->info.used() && !source) throw DamagedData("its CameraInfo has not come");
    return decode_depth_image(message, source, wanted);
  };
  return of_camera(topics->image.take(decode), camera, topics_->node);
}

std::optional<CameraImage> SensorSubscriber::take_image(int camera) {
  CameraSubscriptions* topics = camera_at(topics_->colour, camera);
  return topics != nullptr ? of_camera(topics->image.take(decode_colour_image), camera, topics_->node) : std::nullopt;
}

std::optional<DetectionFrame> SensorSubscriber::take_detections(int camera) {
  CameraSubscriptions* topics = camera_at(topics_->colour, camera);
  return topics != nullptr ? of_camera(topics->detections.take(decode_detections), camera, topics_->node)
                           : std::nullopt;
}

std::optional<Camera> SensorSubscriber::colour_camera(int camera) {
  CameraSubscriptions* topics = camera_at(topics_->colour, camera);
  return topics != nullptr ? topics->newest_camera(false) : std::nullopt;
}

std::vector<RosTopicStatus> SensorSubscriber::status() const {
  std::vector<RosTopicStatus> statuses;
  topics_->points.report(statuses);
  topics_->imu.report(statuses);
  for (const auto* cameras : {&topics_->depth, &topics_->colour}) {
    for (const CameraSubscriptions& camera : *cameras) {
      for (const RosSubscription* topic : {&camera.image, &camera.info, &camera.detections}) topic->report(statuses);
    }
  }
  return statuses;
}

}  // namespace myotis
