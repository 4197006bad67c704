#include "myotis/io/geometry/ply_bytes.h"

#include <fmt/format.h>

#include <bit>

namespace myotis {
namespace {

std::string ply_vertex_header(std::size_t count, std::string_view type) {
  return fmt::format(
      "ply\nformat binary_little_endian 1.0\nelement vertex {0}\nproperty {1} x\nproperty {1} y\nproperty {1} z\n",
      count, type);
}

}  // namespace

std::string ply_bytes(std::span<const Vec3f> vertices, std::span<const std::array<std::uint32_t, 3>> triangles) {
  static_assert(std::endian::native == std::endian::little && sizeof(Vec3f) == 3 * sizeof(float));
  std::string bytes = ply_vertex_header(vertices.size(), "float");
  if (!triangles.empty()) {
    bytes += fmt::format("element face {}\nproperty list uchar int vertex_indices\n", triangles.size());
  }
  bytes += "end_header\n";
  bytes.append(reinterpret_cast<const char*>(vertices.data()), vertices.size_bytes());
  for (const auto& triangle : triangles) {
    bytes += '\3';
    bytes.append(reinterpret_cast<const char*>(triangle.data()), sizeof(triangle));
  }
  return bytes;
}

std::string ply_bytes(std::span<const Vec3f> points, const SiteGrid& site) {
  if (site.is_local()) return ply_bytes(points);
  std::string bytes = ply_vertex_header(points.size(), "double") + "end_header\n";
  for (const Vec3f& point : points) {
    const Vec3 place = site.in_grid(Vec3(point.cast<double>()));
    bytes.append(reinterpret_cast<const char*>(place.data()), sizeof place);
  }
  return bytes;
}

}  // namespace myotis
