#pragma once

#include "myotis/io/recording/packets/sweep_decoder.h"

namespace myotis {

inline constexpr std::size_t kVelodynePacketBytes = 1206;

/// Of any model.
bool is_velodyne_packet(std::string_view packet);
/// Also of a Puck LITE.
bool is_vlp16_packet(std::string_view packet);

/// Points have x forward and z up, as in ROS. Of two returns it takes the last, which is the one beyond dust. Sweeps
/// are stamped on the clock that received the packets.
std::shared_ptr<SweepDecoder> make_vlp16_decoder();

}  // namespace myotis
