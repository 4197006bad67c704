#include "myotis/survey/wall_piece.h"

#include <zlib.h>

#include "myotis/comms/document.h"

namespace myotis {
namespace {

constexpr std::uint8_t kWallPieceFormat = 1;
constexpr double kPieceTimeStepS = 0.1;
constexpr double kPieceStepM = 0.02;
constexpr double kPieceTurnStepRad = 0.001;
constexpr double kPieceVoxelStepM = 0.001;
constexpr double kLargestVoxelM = 2;

constexpr int kFirstSurfaceCode = 2;
constexpr int kShapes = Voxel::kSides * Voxel::kDepths;
constexpr int kSearchedMark = 1;
constexpr int kAppearedMark = 2;
constexpr int kVoxelCodes = kFirstSurfaceCode + kShapes * (kSearchedMark + kAppearedMark + 1);

std::uint8_t code_of(const Voxel& voxel) {
  if (!voxel.is_surface()) return static_cast<std::uint8_t>(voxel.kind);
  const int marks = (voxel.searched ? kSearchedMark : 0) | (voxel.appeared ? kAppearedMark : 0);
  return static_cast<std::uint8_t>(kFirstSurfaceCode + marks * kShapes + voxel.facing * Voxel::kDepths + voxel.depth);
}

Voxel voxel_of(std::uint8_t code) {
  if (code < kFirstSurfaceCode) return {static_cast<Voxel::Kind>(code)};
  const auto [marks, shape] = std::div(code - kFirstSurfaceCode, kShapes);
  return {Voxel::Kind::kSurface, static_cast<std::uint8_t>(shape / Voxel::kDepths),
          static_cast<std::uint8_t>(shape % Voxel::kDepths), (marks & kSearchedMark) != 0,
          (marks & kAppearedMark) != 0};
}

WireBytes packed(const std::vector<Voxel>& voxels) {
  WireBytes codes(voxels.size());
  std::ranges::transform(voxels, codes.begin(), code_of);
  uLongf size = compressBound(codes.size());
  WireBytes bytes(size);
  if (compress(bytes.data(), &size, codes.data(), codes.size()) != Z_OK) throw std::bad_alloc();
  bytes.resize(size);
  return bytes;
}

/// None unless the bytes hold exactly `count` valid ones.
std::vector<Voxel> unpacked(const WireBytes& bytes, std::size_t count) {
  WireBytes codes(count);
  uLongf size = count;
  if (uncompress(codes.data(), &size, bytes.data(), bytes.size()) != Z_OK || size != count) return {};
  if (std::ranges::any_of(codes, [](std::uint8_t code) { return code >= kVoxelCodes; })) return {};
  std::vector<Voxel> voxels(count);
  std::ranges::transform(codes, voxels.begin(), voxel_of);
  return voxels;
}

void transfer_pose(Wire& wire, Pose& pose) {
  Vec3 position = pose.translation();
  Vec3 rotation = log_rotation(Quat(pose.linear()));
  wire.point(position, kPieceStepM);
  wire.point(rotation, kPieceTurnStepRad);
  pose = make_pose(position, exp_rotation(rotation));
}

}  // namespace

Vec3 WallPiece::point_of(std::size_t place) const {
  const Voxel& voxel = voxels[place];
  Vec3 within = Vec3::Constant(0.5);
  within[voxel.facing / 2] = (voxel.depth + 0.5) / Voxel::kDepths;
  return voxel_m * (index_of(place).corner() + within);
}

Vec3 WallPiece::normal_of(std::size_t place) const {
  // Its own side counts twice, so that the sum is never zero.
  Vec3 sum = 2 * VoxelIndex::towards(voxels[place].facing).corner();
  for (int face = 0; face < Voxel::kSides; ++face) {
    const VoxelIndex step = VoxelIndex::towards(face);
    if (at(index_of(place) + step).is_free()) sum += step.corner();
  }
  return sum.normalized();
}

void transfer(Wire& wire, WallPiece& piece) {
  std::uint8_t format = kWallPieceFormat;
  wire.byte(format);
  wire.require(format == kWallPieceFormat);
  wire.time(piece.time, kPieceTimeStepS);
  wire.number(piece.anchor);
  transfer_pose(wire, piece.T_anchor_piece);
  transfer_pose(wire, piece.T_world_piece);
  wire.flags({&piece.foggy});
  wire.magnitude(piece.voxel_m, kPieceVoxelStepM);
  wire.number(piece.side, WallPiece::kFineSide);
  wire.require(piece.side > 0 && piece.voxel_m > 0 && piece.voxel_m <= kLargestVoxelM);

  WireBytes bytes = piece.voxels.empty() ? WireBytes() : packed(piece.voxels);
  wire.bytes(bytes, kMaxDocumentBytes);
  if (!piece.voxels.empty() || piece.side == 0) return;
  piece.voxels = unpacked(bytes, piece.side * piece.side * piece.side);
  wire.require(!piece.voxels.empty());
}

}  // namespace myotis
