#include "myotis/io/recording/bag_survey.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/recording/bag/bag_reader.h"
#include "myotis/io/recording/packets/ouster_metadata.h"
#include "myotis/io/recording/packets/raw_packet.h"
#include "myotis/io/recording/ros/decode_messages.h"

namespace myotis {
namespace {

void count_frame(const std::string& frame, TopicSurvey& entry) {
  constexpr std::size_t kMostFrames = 64;
  if (frame.empty() || (entry.frames.size() >= kMostFrames && !entry.frames.contains(frame))) return;
  if (entry.frames.empty()) entry.frame = frame;
  // The first frame stays unless another is far more common, as two LiDARs on one topic are about even.
  const std::size_t count = ++entry.frames[frame];
  if (count > 2 * entry.frames[entry.frame] + 1) entry.frame = frame;
}

void take_sample(const BagMessage& message, TopicSurvey& entry) {
  const BagTopic& topic = *message.topic;
  if (topic.type == "std_msgs/String" && seems_ouster_metadata(message.data)) entry.sample = decode_string(message);
  if (!holds_packets(topic)) return;
  if (const std::vector<RawPacket> packets = packets_in(message); !packets.empty()) entry.sample = packets[0].bytes;
  if (topic.encoding != kUdpEncoding && !is_ouster_driver_topic(topic)) entry.frame = decode_frame(message);
}

}  // namespace

BagSurvey::BagSurvey(std::filesystem::path bag, Warnings& warnings) : path(std::move(bag)) {
  // A capture of a busy network has a topic for every port.
  constexpr std::size_t kMostTopics = 10'000;
  BagReader reader(bag_files(path), "", warnings);
  while (const std::optional<BagMessage> message = reader.next()) {
    const BagTopic& topic = *message->topic;
    if (topics.size() == kMostTopics && !topics.contains(topic.name)) continue;
    TopicSurvey& entry = topics[topic.name];
    if (entry.count++ == 0) entry.topic = topic;
    try {
      if (holds_clouds(topic) || holds_imu(topic)) count_frame(decode_frame(*message), entry);
      if (entry.sample.empty()) take_sample(*message, entry);
      if (topic.name == kSettingsTopic) settings = decode_string(*message);
      if (!holds_transforms(topic)) continue;
      for (const FrameTransform& transform : decode_transforms(*message)) transforms.add(transform);
    } catch (const DamagedData& damage) {
      warn_of_message(topic.name, damage, warnings);
    }
  }
}

std::string BagSurvey::list_of(const Kind& kind) const {
  std::string list;
  for (const auto& [name, entry] : topics) {
    if (!kind(entry)) continue;
    list += fmt::format("\n  {}  {} ({})  {} messages", name, entry.topic.type, entry.topic.encoding, entry.count);
  }
  return list;
}

const TopicSurvey* BagSurvey::choose(const Kind& kind, const std::string& asked, std::string_view flag) const {
  std::vector<const TopicSurvey*> found;
  for (const auto& [name, entry] : topics) {
    if (kind(entry) && (asked.empty() || is_topic_named(name, asked))) found.push_back(&entry);
  }
  const auto is_map = std::mem_fn(&TopicSurvey::is_map);
  if (!std::ranges::all_of(found, is_map)) std::erase_if(found, is_map);
  if (found.size() == 1) return found.front();
  if (found.empty() && asked.empty()) return nullptr;
  const std::string list = list_of(kind);
  throw InputError(fmt::format(
      "{}: {}; {}", path.string(),
      found.empty() ? fmt::format("has no topic {} of the kind for {}", asked, flag) : "several topics could serve",
      list.empty() ? "leave the flag out" : fmt::format("choose one with {}:{}", flag, list)));
}

bool is_topic_named(const std::string& topic, const std::string& name) { return topic == name || topic == "/" + name; }

void warn_of_message(const std::string& topic, const DamagedData& damage, Warnings& warnings) {
  warnings.add(fmt::format("{}: messages are left out in which {}", topic, damage.what()));
}

}  // namespace myotis
