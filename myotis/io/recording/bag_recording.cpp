#include "myotis/io/recording/bag_recording.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/recording/bag/bag_reader.h"
#include "myotis/io/recording/packets/packet_tracks.h"
#include "myotis/io/recording/ros/decode_messages.h"

namespace myotis {
namespace {

bool may_hold_packets(const TopicSurvey& entry) {
  return entry.topic.encoding == kUdpEncoding ||
         (entry.topic.name + entry.topic.type).find("acket") != std::string::npos;
}

[[noreturn]] void refuse_bag_without_clouds(const BagSurvey& survey, const Warnings& warnings) {
  std::size_t count = 0;
  std::string_view foreign;
  for (const auto& [name, entry] : survey.topics) {
    count += entry.count;
    if (foreign.empty()) foreign = foreign_lidar_of(entry);
  }
  if (foreign.empty() && !survey.list_of(may_hold_packets).empty()) foreign = "an unknown sensor";
  const std::string cure =
      foreign.empty()
          ? "record a sensor_msgs/PointCloud2 or Livox CustomMsg topic"
          : fmt::format(
                "it has raw packets of {}, and only an Ouster's or a VLP-16's are read. Play them through their "
                "maker's ROS driver and record its PointCloud2 topic, or export them as PCD files",
                foreign);
  std::string text =
      fmt::format("{}: no point clouds among its {} messages; {}.{}{}", survey.path.string(), count, cure,
                  count > 0 ? " It has:" : "", survey.list_of([](const TopicSurvey&) { return true; }));
  for (const std::string& warning : warnings.texts()) text += "\n" + warning;
  throw InputError(text);
}

/// Raw packets serve only if they are asked for, or there are no clouds but maps.
const TopicSurvey& choose_lidar(const BagSurvey& survey, const std::string& asked, const Warnings& warnings) {
  const bool has_scans =
      !survey.list_of([](const TopicSurvey& entry) { return holds_clouds(entry.topic) && !entry.is_map(); }).empty();
  const auto serves = [&](const TopicSurvey& entry) {
    return holds_clouds(entry.topic) || (holds_lidar_packets(entry) && (!has_scans || !asked.empty()));
  };
  if (survey.list_of(serves).empty()) refuse_bag_without_clouds(survey, warnings);
  return *survey.choose(serves, asked, "--lidar-topic");
}

void move_to_frame(const Pose& T_new_old, LoggedCloud& logged) {
  const Eigen::Isometry3f transform = T_new_old.cast<float>();
  // Zeros stand for no return.
  for (Vec3f& position : logged.cloud.positions) position = position.isZero() ? position : transform * position;
}

void move_to_frame(const Pose& T_new_old, LoggedImu& imu) {
  imu.angular_velocity = T_new_old.linear() * imu.angular_velocity;
  imu.acceleration = T_new_old.linear() * imu.acceleration;
  if (imu.attitude) *imu.attitude *= Quat(T_new_old.linear()).conjugate();
}

/// Its readings are all in the topic's one frame.
template <class Value>
Track<Value> track_of(const TopicSurvey& entry, Value (*decode)(const BagMessage&), const TfTree& transforms,
                      const std::filesystem::path& path, Warnings& warnings) {
  const auto read = [frame = entry.frame, transforms, decode,
                     &warnings](const BagMessage& message) -> std::optional<Value> {
    const std::string own = decode_frame(message);
    Value value = decode(message);
    if (own.empty() || own == frame) return value;
    const std::optional<Pose> T_frame_own = transforms.between(frame, own);
    if (!T_frame_own) {
      warnings.add(
          fmt::format("{}: messages in the frame '{}' are left out; record its transform to '{}' on /tf_static",
                      message.topic->name, own, frame));
      return std::nullopt;
    }
    move_to_frame(*T_frame_own, value);
    return value;
  };
  const auto open = [files = bag_files(path), name = entry.topic.name, read, &warnings]() -> Stream<Value> {
    return [reader = std::make_shared<BagReader>(files, name, warnings), read, &warnings]() -> std::optional<Value> {
      while (const std::optional<BagMessage> message = reader->next()) {
        try {
          if (std::optional<Value> value = read(*message)) return value;
        } catch (const DamagedData& damage) {
          warn_of_message(message->topic->name, damage, warnings);
        }
      }
      return std::nullopt;
    };
  };
  return {entry.topic.name, entry.count, open};
}

}  // namespace

Recording open_bag_recording(const std::filesystem::path& path, const TopicChoice& topics, Warnings& warnings) {
  const BagSurvey survey(path, warnings);
  const TopicSurvey& lidar = choose_lidar(survey, topics.lidar, warnings);
  Recording recording = holds_clouds(lidar.topic)
                            ? Recording{.clouds = track_of(lidar, decode_cloud, survey.transforms, path, warnings)}
                            : open_packet_tracks(survey, lidar, warnings);
  recording.settings = survey.settings;
  if (recording.imu && (topics.imu.empty() || is_topic_named(recording.imu->name, topics.imu))) return recording;
  recording.imu.reset();
  recording.T_imu_lidar.reset();
  if (topics.imu == "none") return recording;
  const auto is_imu = [](const TopicSurvey& entry) { return holds_imu(entry.topic); };
  if (const TopicSurvey* imu = survey.choose(is_imu, topics.imu, "--imu-topic")) {
    recording.imu = track_of(*imu, decode_imu, survey.transforms, path, warnings);
    recording.T_imu_lidar = survey.transforms.between(imu->frame, lidar.frame);
  }
  return recording;
}

}  // namespace myotis
