#include <array>

#include "fuzz/fuzz_target.h"
#include "myotis/io/recording/bag/bag_reader.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/packets/raw_packet.h"
#include "myotis/io/recording/ros/decode_cameras.h"
#include "myotis/io/recording/ros/decode_messages.h"
#include "myotis/io/recording/ros/encode_messages.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

constexpr std::array kFuzzedTypes{"sensor_msgs/PointCloud2",
                                  "livox_ros_driver/CustomMsg",
                                  "sensor_msgs/Imu",
                                  "tf2_msgs/TFMessage",
                                  "ouster_ros/PacketMsg",
                                  "velodyne_msgs/VelodyneScan",
                                  "colour",
                                  "depth",
                                  "camera_info",
                                  "detections"};

Camera tiny_camera() { return {.width = 4, .height = 2, .focal_px = 3, .centre_px = {2, 1}}; }

void decode_from_camera(const BagMessage& message) {
  const std::string& type = message.topic->type;
  if (type == "colour") decode_colour_image(message);
  if (type == "depth") decode_depth_image(message, std::nullopt, tiny_camera());
  if (type == "detections") decode_detections(message);
  if (type != "camera_info") return;
  const std::string depth = encode_image(Time(), "", tiny_camera(), "32FC1", std::array<std::byte, 32>{});
  const BagTopic topic{.encoding = "cdr"};
  for (const bool rectified : {true, false}) {
    decode_depth_image({&topic, Time(), depth}, decode_camera_info(message, rectified), tiny_camera());
  }
}

std::filesystem::path test_bag(const std::string& name) { return "tests/recordings/bags/" + name; }

void decode_any(const BagMessage& message, TfTree& frames) {
  try {
    if (holds_clouds(*message.topic)) decode_cloud(message);
    if (holds_imu(*message.topic)) decode_imu(message);
    if (holds_packets(*message.topic)) packets_in(message);
    decode_from_camera(message);
    if (!holds_transforms(*message.topic)) return;
    for (const FrameTransform& transform : decode_transforms(message)) {
      frames.add(transform);
      frames.between(transform.child, "imu");
    }
  } catch (const DamagedData& damage) {
    insist(*damage.what() != 0, "damage is named");
  }
}

/// Other magic would lead into another reader.
FuzzTarget bag_target(std::string_view name, std::string_view magic, const std::vector<std::string>& bags) {
  const auto run = [magic](std::string_view input) {
    if (!input.starts_with(magic)) return;
    Warnings warnings;
    TfTree frames;
    BagReader reader({file_holding(input)}, "", warnings);
    while (const std::optional<BagMessage> message = reader.next()) decode_any(*message, frames);
  };
  const auto seeds = [bags] {
    std::vector<std::string> files;
    files.reserve(bags.size());
    for (const std::string& bag : bags) files.push_back(read_file_bytes(test_bag(bag)));
    return files;
  };
  return {name, run, seeds};
}

/// Each message under each type. Those of cameras are CDR, from which a few changes lead to ROS 1's packing.
std::vector<std::string> message_seeds(const std::string& bag) {
  const std::array<std::byte, 32> pixels{};
  std::vector messages{encode_image(Time(), "a", tiny_camera(), "bgra8", pixels),
                       encode_image(Time(), "a", tiny_camera(), "yuyv", pixels),
                       encode_image(Time(), "a", tiny_camera(), "16UC1", pixels),
                       encode_camera_info(Time(), "a", tiny_camera()),
                       encode_detections({.detections = {{ArtifactClass::kRope, 0.9, {Vec2(1, 1), Vec2(3, 2)}}}}, "a")};
  Warnings warnings;
  BagReader reader({test_bag(bag)}, "", warnings);
  while (const std::optional<BagMessage> message = reader.next()) messages.emplace_back(message->data);
  std::vector<std::string> seeds;
  for (const std::string& message : messages) {
    for (std::size_t i = 0; i < kFuzzedTypes.size(); ++i) seeds.push_back(static_cast<char>(i) + message);
  }
  return seeds;
}

/// The first byte chooses the type.
FuzzTarget message_target(std::string_view name, const std::string& encoding, const std::string& bag) {
  const auto run = [encoding](std::string_view input) {
    if (input.empty()) return;
    const BagTopic topic{"/topic", kFuzzedTypes[static_cast<unsigned char>(input[0]) % kFuzzedTypes.size()], encoding};
    TfTree frames;
    decode_any({&topic, time_at(2), input.substr(1)}, frames);
  };
  return {name, run, [bag] { return message_seeds(bag); }};
}

}  // namespace

std::vector<FuzzTarget> recording_targets() {
  return {
      bag_target("bag", kRos1BagMagic, {"ros1-none.bag", "ros1-bz2.bag", "ros1-lz4.bag", "ros1-unclosed.bag.active"}),
      bag_target("mcap", kMcapMagic, {"ros2-zstd.mcap", "ros2-livox.mcap", "split-mcap/part_1.mcap"}),
      message_target("ros1", "ros1", "ros1-livox.bag"), message_target("cdr", "cdr", "ros2-livox.mcap")};
}

}  // namespace myotis
