#pragma once

#include <cstddef>
#include <cstdint>

// Input beyond these is refused. docs/formats.md lists them for users.
namespace myotis {

inline constexpr std::uint64_t kMebibyte = 1 << 20;

/// Of a file that is held in memory whole: a mesh, a cloud, an image or a network.
inline constexpr std::uint64_t kMaxFileBytes = 2048 * kMebibyte;
/// Of a YAML file, or a table that is held in memory whole.
inline constexpr std::uint64_t kMaxTextFileBytes = 4 * kMebibyte;
/// Of a line of text, and of all lines of a PCD or PLY header.
inline constexpr std::size_t kMaxLineBytes = kMebibyte;

/// Of a YAML list, and the rows of a table that is held in memory whole.
inline constexpr std::size_t kMaxListItems = 10'000;
/// Of one YAML map, and the columns of a table.
inline constexpr std::size_t kMaxKeysInGroup = 1000;
/// Each use of an alias counts with all that it stands for.
inline constexpr std::size_t kMaxYamlDepth = 30;
inline constexpr std::size_t kMaxYamlValues = 200'000;
inline constexpr std::uint64_t kMaxYamlExpandedBytes = 64 * kMebibyte;
/// Of times.txt and of a TUM file.
inline constexpr std::size_t kMaxTimedLines = 10'000'000;

inline constexpr std::size_t kMaxScenarioUavs = 32;
inline constexpr std::size_t kMaxScenarioRelays = 200;
inline constexpr double kMaxScenarioTimeS = 86400;
inline constexpr double kMaxCampaignRuns = 100'000;

/// From a site's origin. Beyond this, single precision is too coarse for a world.
inline constexpr double kMaxCoordinateM = 1e5;
/// Of that origin. Some grids put the number of their zone before the easting.
inline constexpr double kMaxGridCoordinateM = 1e8;
/// Of the box around a world.
inline constexpr double kMaxWorldVolumeM3 = 1e11;
/// Of the graph of free space that signals follow. They lie 24 m apart in open air.
inline constexpr std::size_t kMaxRadioNodes = 500'000;
/// Of a cloud's points, a mesh's vertices and its triangles, each. Every use of a tile or a part counts.
inline constexpr std::size_t kMaxGeometryItems = 50'000'000;
/// Of a concave face, as splitting one takes time with the cube of this at worst.
inline constexpr std::size_t kMaxConcaveCorners = 1000;
/// Of a Gazebo world: one file's size, the elements that are looked at in all, and how deep they and their frames nest.
inline constexpr std::uint64_t kMaxSdfFileBytes = 64 * kMebibyte;
inline constexpr std::size_t kMaxSdfParts = 2'000'000;
inline constexpr int kMaxSdfDepth = 30;
/// Each has up to 12 triangles.
inline constexpr std::size_t kMaxOctomapCubes = 4'000'000;
inline constexpr double kMaxImagePixels = 120e6;

/// What Assimp may take for one mesh: so much in any case, and so much more for each MiB that it reads.
inline constexpr std::uint64_t kMeshImportBytes = 256 * kMebibyte;
inline constexpr std::uint64_t kMeshImportBytesPerMebibyte = 100 * kMebibyte;
inline constexpr std::uint64_t kMeshImportCpuS = 5;
inline constexpr std::uint64_t kMeshImportCpuSPerMebibyte = 2;

/// Of a bag's chunk or message, packed or unpacked.
inline constexpr std::uint64_t kMaxBagRecordBytes = 256 * kMebibyte;
/// A bag may unpack to one such record and this many times its own size.
inline constexpr std::uint64_t kMaxBagUnpackRatio = 1000;

}  // namespace myotis
