#pragma once

#include <vector>

#include "myotis/io/recording/bag/bag_file.h"

namespace myotis {

/// The payload of one of a sensor's datagrams.
struct RawPacket {
  Time received;
  std::string_view bytes;
};

/// A capture's datagrams, or the packet messages of Ouster's or Velodyne's ROS driver.
bool holds_packets(const BagTopic& topic);
bool is_ouster_driver_topic(const BagTopic& topic);

/// They are valid as long as the message. Throws DamagedData.
std::vector<RawPacket> packets_in(const BagMessage& message);

}  // namespace myotis
