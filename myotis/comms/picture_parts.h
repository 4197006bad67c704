#pragma once

#include <vector>

#include "myotis/comms/record_store.h"
#include "myotis/core/picture.h"

// A picture crosses the radio as a few records of one version. Each holds their count, and then its share of the file.
namespace myotis {

inline constexpr std::size_t kMaxPictureParts = 8;

/// None if the picture is empty or too large, or the artifact's index leaves no room for its parts'.
std::vector<RadioRecord> split_picture(const WireBytes& picture, const RecordKey& artifact, std::uint32_t version);

RecordKey key_of_picture_part(const RecordKey& artifact, std::size_t part);
RecordKey artifact_of_picture_part(const RecordKey& part);

/// Null unless `store` holds all parts of one version.
Picture join_picture(const RecordStore& store, const RecordKey& artifact);

}  // namespace myotis
