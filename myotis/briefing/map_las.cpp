#include "myotis/briefing/exports.h"
#include "myotis/briefing/surface_colour.h"
#include "myotis/io/recording/bag/byte_writer.h"

// LAS 1.2, with points of format 2.
namespace myotis {
namespace {

constexpr std::uint16_t kLasHeaderBytes = 227;
constexpr std::uint8_t kLasPointFormat = 2;
constexpr std::uint16_t kLasPointBytes = 26;
constexpr double kLasStepM = 0.001;
constexpr std::size_t kLasReturns = 5;
constexpr std::uint8_t kFirstOfOneReturn = 0b001'001;
constexpr std::uint8_t kUnclassified = 1;
constexpr std::uint8_t kGround = 2;
/// Takes a byte of colour to 16 bits.
constexpr std::uint16_t kColourGain = 257;

Vec3 las_steps_of(const WallPoint& point) { return (point.position.cast<double>() / kLasStepM).array().round(); }

std::string las_name(std::string text) {
  constexpr std::size_t kBytes = 32;
  text.resize(kBytes);
  return text;
}

void put_las_header(const Briefing& briefing, ByteWriter& bytes) {
  constexpr std::size_t kIdBytes = 20;
  const Vec3& origin = briefing.known.site.origin;
  Box extent;
  for (const WallPoint& point : briefing.surface) extent.extend(origin + kLasStepM * las_steps_of(point));
  if (extent.isEmpty()) extent.extend(origin);
  const auto count = static_cast<std::uint32_t>(briefing.surface.size());

  bytes.raw("LASF").raw(std::string(kIdBytes, 0)).put(std::uint8_t{1}).put(std::uint8_t{2});
  // No day and year, so that one run always gives one file.
  bytes.raw(las_name("MERGE")).raw(las_name("Myotis")).put(std::uint16_t{0}).put(std::uint16_t{0});
  bytes.put(kLasHeaderBytes).put(std::uint32_t{kLasHeaderBytes}).put(std::uint32_t{0});
  bytes.put(kLasPointFormat).put(kLasPointBytes).put(count);
  for (std::size_t i = 0; i < kLasReturns; ++i) bytes.put(i == 0 ? count : 0U);
  for (int axis = 0; axis < 3; ++axis) bytes.put(kLasStepM);
  for (int axis = 0; axis < 3; ++axis) bytes.put(origin[axis]);
  for (int axis = 0; axis < 3; ++axis) bytes.put(extent.max()[axis]).put(extent.min()[axis]);
}

}  // namespace

std::string map_las(const Briefing& briefing) {
  ByteWriter bytes;
  put_las_header(briefing, bytes);
  for (const WallPoint& point : briefing.surface) {
    for (const double steps : las_steps_of(point)) bytes.put(static_cast<std::int32_t>(steps));
    // Intensity, returns, class, scan angle, user data and source.
    bytes.put(std::uint16_t{0}).put(kFirstOfOneReturn).put(is_floor(point) ? kGround : kUnclassified);
    bytes.put(std::int8_t{0}).put(static_cast<std::uint8_t>(point.searched)).put(std::uint16_t{0});
    for (const std::uint8_t part : colour_of(point)) bytes.put(static_cast<std::uint16_t>(kColourGain * part));
  }
  return std::string(bytes.bytes());
}

}  // namespace myotis
