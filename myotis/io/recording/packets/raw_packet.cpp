#include "myotis/io/recording/packets/raw_packet.h"

#include "myotis/io/recording/packets/velodyne.h"
#include "myotis/io/recording/ros/message_reader.h"

namespace myotis {

bool is_ouster_driver_topic(const BagTopic& topic) {
  return topic.type.starts_with("ouster") && topic.type.ends_with("/PacketMsg");
}

bool holds_packets(const BagTopic& topic) {
  return topic.encoding == kUdpEncoding ||
         (MessageReader::can_read(topic) &&
          (is_ouster_driver_topic(topic) || topic.type == "velodyne_msgs/VelodyneScan"));
}

std::vector<RawPacket> packets_in(const BagMessage& message) {
  if (message.topic->encoding == kUdpEncoding) return {{message.log_time, message.data}};
  MessageReader reader(message);
  if (is_ouster_driver_topic(*message.topic)) {
    // Older drivers add a spare byte; a true packet is a whole number of words.
    const std::string_view bytes = reader.bytes();
    return {{message.log_time, bytes.substr(0, bytes.size() - bytes.size() % sizeof(std::uint32_t))}};
  }
  reader.header();
  std::vector<RawPacket> packets(reader.count(kVelodynePacketBytes));
  for (RawPacket& packet : packets) packet = {reader.time(), reader.fixed_bytes(kVelodynePacketBytes)};
  return packets;
}

}  // namespace myotis
