#pragma once

#include "myotis/io/recording/bag/bag_file.h"
#include "myotis/io/recording/recording.h"
#include "myotis/io/recording/ros/tf_tree.h"

// Decoders throw DamagedData. A reading whose stamp is zero gets its log time.
namespace myotis {

/// PointCloud2, or Livox's CustomMsg.
bool holds_clouds(const BagTopic& topic);
bool holds_imu(const BagTopic& topic);
bool holds_transforms(const BagTopic& topic);

LoggedCloud decode_cloud(const BagMessage& message);
LoggedImu decode_imu(const BagMessage& message);
std::vector<FrameTransform> decode_transforms(const BagMessage& message);
/// Of any message that starts with a header.
std::string decode_frame(const BagMessage& message);
std::string decode_string(const BagMessage& message);

}  // namespace myotis
