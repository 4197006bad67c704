#include "myotis/io/recording/packets/packet_tracks.h"

#include <fmt/format.h>

#include "myotis/io/recording/bag/bag_reader.h"
#include "myotis/io/recording/packets/ouster.h"
#include "myotis/io/recording/packets/velodyne.h"

namespace myotis {
namespace {

/// Each is valid until the next is asked for.
Stream<RawPacket> packets_of(const std::filesystem::path& bag, const std::string& topic, Warnings& warnings) {
  return [reader = std::make_shared<BagReader>(bag_files(bag), topic, warnings), waiting = std::vector<RawPacket>(),
          topic, &warnings]() mutable -> std::optional<RawPacket> {
    while (waiting.empty()) {
      const std::optional<BagMessage> message = reader->next();
      if (!message) return std::nullopt;
      try {
        waiting = packets_in(*message);
        std::ranges::reverse(waiting);
      } catch (const DamagedData& damage) {
        warn_of_message(topic, damage, warnings);
      }
    }
    const RawPacket packet = waiting.back();
    waiting.pop_back();
    return packet;
  };
}

Track<LoggedCloud> track_of_sweeps(const std::filesystem::path& bag, const std::string& topic,
                                   const std::function<std::shared_ptr<SweepDecoder>()>& make_decoder,
                                   Warnings& warnings) {
  Track<LoggedCloud> track{topic, 0, [bag, topic, make_decoder, &warnings] {
                             return sweeps_of(packets_of(bag, topic, warnings), make_decoder(), topic, warnings);
                           }};
  for (const Stream<LoggedCloud> sweeps = track.open(); sweeps();) ++track.count;
  return track;
}

Track<LoggedImu> track_of_ouster_imu(const std::filesystem::path& bag, const TopicSurvey& entry, Warnings& warnings) {
  const auto open = [bag, topic = entry.topic.name, &warnings]() -> Stream<LoggedImu> {
    return [packets = packets_of(bag, topic, warnings), topic, &warnings]() -> std::optional<LoggedImu> {
      while (const std::optional<RawPacket> packet = packets()) {
        try {
          return decode_ouster_imu(*packet);
        } catch (const DamagedData& damage) {
          warn_of_message(topic, damage, warnings);
        }
      }
      return std::nullopt;
    };
  };
  return {entry.topic.name, entry.count, open};
}

/// One sensor's topics share a namespace, or in a capture an address.
const TopicSurvey* sibling_of(const TopicSurvey& lidar, const BagSurvey& survey, const BagSurvey::Kind& kind) {
  const auto family = [](std::string_view name) { return name.substr(0, name.find_last_of("/:")); };
  for (const auto& [name, entry] : survey.topics) {
    if (&entry != &lidar && family(name) == family(lidar.topic.name) && kind(entry)) return &entry;
  }
  return nullptr;
}

OusterMetadata metadata_for(const TopicSurvey& lidar, const BagSurvey& survey, Warnings& warnings) {
  const TopicSurvey* recorded =
      sibling_of(lidar, survey, [](const TopicSurvey& entry) { return seems_ouster_metadata(entry.sample); });
  if (recorded == nullptr) return find_ouster_metadata(bag_files(survey.path).front(), lidar.sample, warnings);
  return parse_ouster_metadata(recorded->sample, fmt::format("{}: {}", survey.path.string(), recorded->topic.name));
}

}  // namespace

bool holds_lidar_packets(const TopicSurvey& entry) {
  return holds_packets(entry.topic) && (is_vlp16_packet(entry.sample) || seems_ouster_lidar_packet(entry.sample));
}

std::string_view foreign_lidar_of(const TopicSurvey& entry) {
  const std::string& type = entry.topic.type;
  const std::string& packet = entry.sample;
  if (is_velodyne_packet(packet)) return "another Velodyne than the VLP-16";
  if (type.starts_with("pandar") || type.starts_with("hesai") || packet.starts_with("\xee\xff")) return "a Hesai";
  if (type.starts_with("rslidar") || type.starts_with("robosense") || packet.starts_with("\x55\xaa"))
    return "a RoboSense";
  return "";
}

Recording open_packet_tracks(const BagSurvey& survey, const TopicSurvey& lidar, Warnings& warnings) {
  if (is_vlp16_packet(lidar.sample))
    return {.clouds = track_of_sweeps(survey.path, lidar.topic.name, make_vlp16_decoder, warnings)};
  const OusterMetadata metadata = metadata_for(lidar, survey, warnings);
  Recording recording{
      .clouds = track_of_sweeps(
          survey.path, lidar.topic.name, [metadata] { return make_ouster_decoder(metadata); }, warnings)};
  const auto is_imu = [](const TopicSurvey& entry) {
    return holds_packets(entry.topic) && entry.sample.size() == kOusterImuPacketBytes;
  };
  if (const TopicSurvey* imu = sibling_of(lidar, survey, is_imu)) {
    recording.imu = track_of_ouster_imu(survey.path, *imu, warnings);
    recording.T_imu_lidar = metadata.T_sensor_imu.inverse();
  } else if (metadata.imu_profile != "LEGACY") {
    warnings.add(fmt::format("{}: the IMU's profile '{:.60}' is not read; set udp_profile_imu to LEGACY",
                             lidar.topic.name, metadata.imu_profile));
  }
  return recording;
}

}  // namespace myotis
