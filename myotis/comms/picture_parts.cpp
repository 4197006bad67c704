#include "myotis/comms/picture_parts.h"

namespace myotis {
namespace {

constexpr std::size_t kPicturePartBytes = 120;
static_assert(kMaxPictureParts * kPicturePartBytes >= kMaxPictureBytes);
static_assert(kPicturePartBytes < RadioRecord::kMaxPayloadBytes);

}  // namespace

RecordKey key_of_picture_part(const RecordKey& artifact, std::size_t part) {
  return {RecordKind::kPicture, artifact.uav, static_cast<std::uint16_t>(artifact.index * kMaxPictureParts + part)};
}

std::vector<RadioRecord> split_picture(const WireBytes& picture, const RecordKey& artifact, std::uint32_t version) {
  const std::size_t count = (picture.size() + kPicturePartBytes - 1) / kPicturePartBytes;
  if (count > kMaxPictureParts || artifact_of_picture_part(key_of_picture_part(artifact, 0)) != artifact) return {};
  std::vector<RadioRecord> parts(count);
  for (std::size_t i = 0; i < count; ++i) {
    parts[i] = {key_of_picture_part(artifact, i), version, {static_cast<std::uint8_t>(count)}};
  }
  for (std::size_t i = 0; i < picture.size(); ++i) parts[i / kPicturePartBytes].payload.push_back(picture[i]);
  return parts;
}

RecordKey artifact_of_picture_part(const RecordKey& part) {
  return {RecordKind::kArtifact, part.uav, static_cast<std::uint16_t>(part.index / kMaxPictureParts)};
}

Picture join_picture(const RecordStore& store, const RecordKey& artifact) {
  const RadioRecord* first = store.find(key_of_picture_part(artifact, 0));
  if (first == nullptr || first->payload.empty() || first->payload[0] == 0 || first->payload[0] > kMaxPictureParts) {
    return nullptr;
  }
  WireBytes bytes;
  for (std::size_t i = 0; i < first->payload[0]; ++i) {
    const RadioRecord* part = store.find(key_of_picture_part(artifact, i));
    if (part == nullptr || part->version != first->version || part->payload.empty()) return nullptr;
    bytes.insert(bytes.end(), part->payload.begin() + 1, part->payload.end());
  }
  return std::make_shared<const WireBytes>(std::move(bytes));
}

}  // namespace myotis
