#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "myotis/briefing/exports.h"
#include "myotis/briefing/surface_colour.h"
#include "myotis/io/recording/bag/byte_writer.h"

// Binary glTF 2.0.
namespace myotis {
namespace {

using GltfJson = nlohmann::json;
using Colour = std::array<std::uint8_t, 3>;

// The format's own numbers.
constexpr int kGltfUnsignedInt = 5125;
constexpr int kGltfFloat = 5126;
constexpr int kGltfVertexBuffer = 34962;
constexpr int kGltfIndexBuffer = 34963;
constexpr int kGltfLineStrip = 3;
constexpr int kGltfTriangles = 4;
constexpr std::size_t kGlbAlignment = 4;
constexpr std::size_t kGlbHeaderBytes = 12;
constexpr std::size_t kGlbChunkHeaderBytes = 8;

constexpr Colour kRouteColour{0, 110, 255};
constexpr Colour kSurvivorColour{230, 0, 30};
constexpr Colour kFindColour{250, 220, 0};
constexpr float kMarkerRadiusM = 0.4F;

struct Shape {
  std::vector<Vec3f> positions;
  std::vector<std::uint32_t> indices;
};

/// glTF has y up.
Vec3f in_gltf_axes(const Vec3f& point) { return {point.x(), point.z(), -point.y()}; }

/// It shows from free space only, so one looks in through the roof.
void add_square(const WallPoint& point, Shape& shape) {
  const Vec3f across = point.normal.cwiseAbs().z() > point.normal.head<2>().norm()
                           ? Vec3f(Vec3f::UnitY().cross(point.normal).normalized())
                           : Vec3f(Vec3f::UnitZ().cross(point.normal).normalized());
  const Vec3f along = point.normal.cross(across);
  const auto first = static_cast<std::uint32_t>(shape.positions.size());
  for (const auto& [u, v] : {std::pair(-1.F, -1.F), {1, -1}, {1, 1}, {-1, 1}}) {
    shape.positions.emplace_back(point.position + point.size_m / 2 * (u * across + v * along));
  }
  for (const std::uint32_t corner : {0, 1, 2, 0, 2, 3}) shape.indices.push_back(first + corner);
}

Shape cube_around(const Vec3& centre) {
  Shape shape;
  for (int side = 0; side < Voxel::kSides; ++side) {
    const Vec3f normal = VoxelIndex::towards(side).corner().cast<float>();
    add_square({centre.cast<float>() + kMarkerRadiusM * normal, normal, 2 * kMarkerRadiusM}, shape);
  }
  return shape;
}

class GltfScene {
 public:
  /// A shape without indices is a line.
  void add(const std::string& name, const Shape& shape, const Colour& colour) {
    if (shape.positions.size() < 2) return;
    GltfJson primitive{{"attributes", {{"POSITION", add_positions(shape.positions)}}},
                       {"mode", shape.indices.empty() ? kGltfLineStrip : kGltfTriangles},
                       {"material", json_["materials"].size()}};
    if (!shape.indices.empty()) primitive["indices"] = add_indices(shape.indices);
    json_["materials"].push_back(material_of(colour));
    json_["scenes"][0]["nodes"].push_back(json_["nodes"].size());
    json_["nodes"].push_back({{"name", name}, {"mesh", json_["meshes"].size()}});
    json_["meshes"].push_back({{"name", name}, {"primitives", GltfJson::array({primitive})}});
  }

  std::string glb(const Vec3& origin) {
    const std::string_view binary = binary_.bytes();
    json_["asset"] = {{"version", "2.0"}, {"generator", "Myotis"}};
    json_["scene"] = 0;
    json_["scenes"][0]["extras"] = {{"origin", {origin.x(), origin.y(), origin.z()}}};
    if (!binary.empty()) json_["buffers"][0]["byteLength"] = binary.size();
    std::string text = json_.dump();
    text.append((kGlbAlignment - text.size() % kGlbAlignment) % kGlbAlignment, ' ');

    const std::size_t binary_bytes = binary.empty() ? 0 : kGlbChunkHeaderBytes + binary.size();
    ByteWriter file;
    file.raw("glTF").put(std::uint32_t{2});
    file.put(static_cast<std::uint32_t>(kGlbHeaderBytes + kGlbChunkHeaderBytes + text.size() + binary_bytes));
    file.put(static_cast<std::uint32_t>(text.size())).raw("JSON").raw(text);
    if (!binary.empty()) file.put(static_cast<std::uint32_t>(binary.size())).raw("BIN").put('\0').raw(binary);
    return std::string(file.bytes());
  }

 private:
  static GltfJson material_of(const Colour& colour) {
    constexpr double kGamma = 2.2;
    const auto linear = [](std::uint8_t part) { return std::pow(static_cast<double>(part) / UINT8_MAX, kGamma); };
    return {
        {"pbrMetallicRoughness",
         {{"baseColorFactor", {linear(colour[0]), linear(colour[1]), linear(colour[2]), 1}}, {"metallicFactor", 0}}}};
  }

  /// Of what has been written since `start`.
  std::size_t add_accessor(std::size_t start, int target, GltfJson accessor) {
    accessor["bufferView"] = json_["bufferViews"].size();
    json_["bufferViews"].push_back(
        {{"buffer", 0}, {"byteOffset", start}, {"byteLength", binary_.bytes().size() - start}, {"target", target}});
    json_["accessors"].push_back(std::move(accessor));
    return json_["accessors"].size() - 1;
  }

  std::size_t add_positions(const std::vector<Vec3f>& positions) {
    const std::size_t start = binary_.bytes().size();
    Eigen::AlignedBox3f extent;
    for (const Vec3f& position : positions) {
      const Vec3f turned = in_gltf_axes(position);
      extent.extend(turned);
      for (const float part : turned) binary_.put(part);
    }
    return add_accessor(start, kGltfVertexBuffer,
                        {{"componentType", kGltfFloat},
                         {"type", "VEC3"},
                         {"count", positions.size()},
                         {"min", {extent.min().x(), extent.min().y(), extent.min().z()}},
                         {"max", {extent.max().x(), extent.max().y(), extent.max().z()}}});
  }

  std::size_t add_indices(const std::vector<std::uint32_t>& indices) {
    const std::size_t start = binary_.bytes().size();
    for (const std::uint32_t index : indices) binary_.put(index);
    return add_accessor(start, kGltfIndexBuffer,
                        {{"componentType", kGltfUnsignedInt}, {"type", "SCALAR"}, {"count", indices.size()}});
  }

  GltfJson json_ = GltfJson::object();
  ByteWriter binary_;
};

}  // namespace

std::string map_glb(const Briefing& briefing) {
  GltfScene scene;
  std::map<std::pair<std::string_view, Colour>, Shape> surfaces;
  for (const WallPoint& point : briefing.surface) {
    const std::string_view floor = point.searched ? "floor" : "unsearched floor";
    add_square(point, surfaces[{is_floor(point) ? floor : "walls", colour_of(point)}]);
  }
  for (const auto& [look, shape] : surfaces) scene.add(std::string(look.first), shape, look.second);
  for (const Find& find : briefing.known.finds) {
    scene.add(fmt::format("{} {}", tag_of(find), name_of(find.kind)), cube_around(find.position),
              find.kind == ArtifactClass::kSurvivor ? kSurvivorColour : kFindColour);
  }
  for (std::size_t i = 0; i < briefing.routes.size(); ++i) {
    Shape line;
    for (const Vec3& point : briefing.routes[i].line) line.positions.emplace_back(point.cast<float>());
    scene.add("route to " + tag_of(briefing.known.finds[i]), line, kRouteColour);
  }
  return scene.glb(briefing.known.site.origin);
}

}  // namespace myotis
