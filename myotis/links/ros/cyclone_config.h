#pragma once

#include <string>

#include "myotis/links/ros/ros_network.h"
#include "myotis/links/udp_socket.h"

namespace myotis {

/// Cyclone DDS's configuration for the network and this machine's present interfaces. Its announcements also go to
/// `listener`. Throws InputError ("cause; cure").
std::string cyclone_config(const RosNetwork& network, const SocketAddress& listener);

}  // namespace myotis
