#include "myotis/io/recording/bag_recording.h"

#include <fmt/format.h>

#include <map>

#include "myotis/core/errors.h"
#include "myotis/io/recording/bag/bag_reader.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/ros/decode_messages.h"
#include "myotis/io/recording/ros/tf_tree.h"

namespace myotis {
namespace {

constexpr std::size_t kMostFrames = 64;

struct TopicSurvey {
  BagTopic topic;
  std::size_t count = 0;
  /// How many of its messages name each frame, and the one that they are all moved to.
  std::map<std::string, std::size_t> frames;
  std::string frame;
};

struct BagSurvey {
  std::map<std::string, TopicSurvey> topics;
  TfTree transforms;
  std::string settings;
};

void warn_of_message(const BagTopic& topic, const DamagedData& damage, Warnings& warnings) {
  warnings.add(fmt::format("{}: messages are left out in which {}", topic.name, damage.what()));
}

void count_frame(const std::string& frame, TopicSurvey& entry) {
  if (frame.empty() || (entry.frames.size() >= kMostFrames && !entry.frames.contains(frame))) return;
  if (entry.frames.empty()) entry.frame = frame;
  // The first frame stays unless another is far more common, as two LiDARs on one topic are about even.
  const std::size_t count = ++entry.frames[frame];
  if (count > 2 * entry.frames[entry.frame] + 1) entry.frame = frame;
}

BagSurvey survey_bag(const std::filesystem::path& path, Warnings& warnings) {
  BagSurvey survey;
  BagReader reader(bag_files(path), "", warnings);
  while (const std::optional<BagMessage> message = reader.next()) {
    const BagTopic& topic = *message->topic;
    TopicSurvey& entry = survey.topics[topic.name];
    if (entry.count++ == 0) entry.topic = topic;
    try {
      if (holds_clouds(topic) || holds_imu(topic)) count_frame(decode_frame(*message), entry);
      if (topic.name == kSettingsTopic) survey.settings = decode_string(*message);
      if (!holds_transforms(topic)) continue;
      for (const FrameTransform& transform : decode_transforms(*message)) survey.transforms.add(transform);
    } catch (const DamagedData& damage) {
      warn_of_message(topic, damage, warnings);
    }
  }
  return survey;
}

std::string topic_list(const BagSurvey& survey, bool (*wanted)(const BagTopic&)) {
  std::string list;
  for (const auto& [name, entry] : survey.topics) {
    if (!wanted(entry.topic)) continue;
    list += fmt::format("\n  {}  {} ({})  {} messages", name, entry.topic.type, entry.topic.encoding, entry.count);
  }
  return list;
}

/// Null if the bag has none of the kind and none was asked for.
const TopicSurvey* choose_topic(const BagSurvey& survey, bool (*of_kind)(const BagTopic&), const std::string& asked,
                                std::string_view flag, const std::filesystem::path& path) {
  std::vector<const TopicSurvey*> found;
  for (const auto& [name, entry] : survey.topics) {
    if (of_kind(entry.topic) && (asked.empty() || name == asked || name == "/" + asked)) found.push_back(&entry);
  }
  // Clouds in a frame that is fixed to the world are maps.
  const auto is_map = [](const TopicSurvey* entry) { return entry->frame == "map" || entry->frame == "world"; };
  if (!std::ranges::all_of(found, is_map)) std::erase_if(found, is_map);
  if (found.size() == 1) return found.front();
  if (found.empty() && asked.empty()) return nullptr;
  const std::string list = topic_list(survey, of_kind);
  throw InputError(fmt::format(
      "{}: {}; {}", path.string(),
      found.empty() ? fmt::format("has no topic {} of the kind for {}", asked, flag) : "several topics could serve",
      list.empty() ? "leave the flag out" : fmt::format("choose one with {}:{}", flag, list)));
}

[[noreturn]] void refuse_bag_without_clouds(const BagSurvey& survey, const std::filesystem::path& path,
                                            const Warnings& warnings) {
  std::size_t count = 0;
  for (const auto& [name, entry] : survey.topics) count += entry.count;
  std::string text = fmt::format(
      "{}: no point clouds among its {} messages; record a sensor_msgs/PointCloud2 or Livox CustomMsg topic.{}{}",
      path.string(), count, count > 0 ? " It has:" : "", topic_list(survey, [](const BagTopic&) { return true; }));
  for (const std::string& warning : warnings.texts()) text += "\n" + warning;
  throw InputError(text);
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
          warn_of_message(*message->topic, damage, warnings);
        }
      }
      return std::nullopt;
    };
  };
  return {entry.topic.name, entry.count, open};
}

}  // namespace

Recording open_bag_recording(const std::filesystem::path& path, const TopicChoice& topics, Warnings& warnings) {
  const BagSurvey survey = survey_bag(path, warnings);
  if (topic_list(survey, holds_clouds).empty()) refuse_bag_without_clouds(survey, path, warnings);
  const TopicSurvey& lidar = *choose_topic(survey, holds_clouds, topics.lidar, "--lidar-topic", path);
  Recording recording{.clouds = track_of(lidar, decode_cloud, survey.transforms, path, warnings),
                      .settings = survey.settings};
  if (topics.imu == "none") return recording;
  if (const TopicSurvey* imu = choose_topic(survey, holds_imu, topics.imu, "--imu-topic", path)) {
    recording.imu = track_of(*imu, decode_imu, survey.transforms, path, warnings);
    recording.T_imu_lidar = survey.transforms.between(imu->frame, lidar.frame);
  }
  return recording;
}

}  // namespace myotis
