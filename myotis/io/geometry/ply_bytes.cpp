#include "myotis/io/geometry/ply_bytes.h"

#include <fmt/format.h>

#include <bit>

namespace myotis {

std::string ply_bytes(std::span<const Vec3f> vertices, std::span<const std::array<std::uint32_t, 3>> triangles) {
  static_assert(std::endian::native == std::endian::little && sizeof(Vec3f) == 3 * sizeof(float));
  std::string bytes = fmt::format(
      "ply\nformat binary_little_endian 1.0\nelement vertex {}\nproperty float x\nproperty float y\nproperty float z\n",
      vertices.size());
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

}  // namespace myotis
