#pragma once

#include "myotis/io/recording/bag_survey.h"
#include "myotis/io/recording/recording.h"

namespace myotis {

/// Of an Ouster or a VLP-16.
bool holds_lidar_packets(const TopicSurvey& entry);
/// Whose raw packets these seem to be, as in "a Hesai"; empty if they are no LiDAR's that we know of.
std::string_view foreign_lidar_of(const TopicSurvey& entry);

/// The sweeps of such a topic, and the IMU of an Ouster if its packets are there too. Throws InputError.
Recording open_packet_tracks(const BagSurvey& survey, const TopicSurvey& lidar, Warnings& warnings);

}  // namespace myotis
