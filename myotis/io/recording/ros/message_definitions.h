#pragma once

#include <string>

namespace myotis {

/// The ros2msg text of a type that we write, such as "sensor_msgs/Imu", followed by those of all types within it.
std::string message_definition(const std::string& type);

}  // namespace myotis
