#pragma once

#include "myotis/io/recording/packets/ouster_metadata.h"
#include "myotis/io/recording/packets/sweep_decoder.h"

// Readings are on the sensor's own clock.
namespace myotis {

inline constexpr std::size_t kOusterImuPacketBytes = 48;

/// As far as can be told without the metadata.
bool seems_ouster_lidar_packet(std::string_view packet);

/// Gives first returns, in the sensor's frame: x points away from the cable.
std::shared_ptr<SweepDecoder> make_ouster_decoder(const OusterMetadata& metadata);

/// In the IMU's frame, in m/s² and rad/s. Throws DamagedData.
LoggedImu decode_ouster_imu(const RawPacket& packet);

}  // namespace myotis
