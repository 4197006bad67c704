#include "myotis/scenario/mesh_import.h"

#include <assimp/DefaultIOSystem.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/format.h>

#include <algorithm>
#include <assimp/Importer.hpp>
#include <span>

#include "myotis/core/errors.h"
#include "myotis/io/input_file.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/bag/byte_writer.h"
#include "myotis/io/table_cells.h"
#include "myotis/io/text_file.h"
#include "myotis/io/text_lines.h"
#include "myotis/scenario/child_job.h"
#include "myotis/scenario/mesh_tally.h"

namespace myotis {
namespace {

/// Keeps Assimp to ordinary files, also where one file names another, and lets it take more for the largest of them.
class GuardedFiles final : public Assimp::DefaultIOSystem {
 public:
  explicit GuardedFiles(std::uint64_t first_bytes) { allow_for(first_bytes); }

  bool Exists(const char* file) const override {
    std::error_code error;
    return std::filesystem::file_size(file, error) <= kMaxFileBytes && !error;
  }

  Assimp::IOStream* Open(const char* file, const char* mode) override {
    if (!Exists(file)) return nullptr;
    allow_for(std::filesystem::file_size(file));
    return DefaultIOSystem::Open(file, mode);
  }

 private:
  void allow_for(std::uint64_t bytes) {
    mebibytes_ = std::max(mebibytes_, bytes / kMebibyte);
    limit_this_process(kMeshImportBytes + kMeshImportBytesPerMebibyte * mebibytes_,
                       kMeshImportCpuS + kMeshImportCpuSPerMebibyte * mebibytes_);
  }

  std::uint64_t mebibytes_ = 0;
};

/// The rest of a line that begins with x, y and z, with those counted from `origin`.
std::string offset_vertex_text(std::string_view numbers, FloatingOrigin& origin) {
  const std::vector<std::string_view> words = split_words(numbers);
  std::string text;
  for (int i = 0; i < std::ssize(words); ++i) {
    const std::optional<double> number = i < 3 ? parse_with_either_mark(words[i]) : std::nullopt;
    const double offset = number ? origin.offset(i, *number) : 0;
    text += number && offset != *number ? fmt::format(" {:.6f}", offset) : fmt::format(" {}", words[i]);
  }
  return text;
}

/// Assimp reads numbers as floats, and passes over an OBJ line that is indented, which shifts all later vertices.
std::string text_for_assimp(std::string_view text, std::string_view vertex_word, FloatingOrigin& origin) {
  std::string result;
  while (!text.empty()) {
    const std::string_view line = trimmed(take_until(text, '\n'));
    if (line.substr(0, line.find_first_of(" \t")) == vertex_word) {
      result.append(vertex_word).append(offset_vertex_text(line.substr(vertex_word.size()), origin));
    } else {
      result.append(line);
    }
    result.push_back('\n');
  }
  return result;
}

const aiScene& read_scene(Assimp::Importer& importer, const std::filesystem::path& file, const std::string& extension,
                          FloatingOrigin& origin) {
  importer.SetIOHandler(new GuardedFiles(file_size(file)));  // The importer deletes it.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  const aiScene* scene = nullptr;
  if (extension == ".obj" || extension == ".stl") {
    std::string bytes = read_text_or_binary_file(file);
    const bool text = extension == ".obj" || bytes.find('\0') == std::string::npos;
    if (text) bytes = text_for_assimp(bytes, extension == ".obj" ? "v" : "vertex", origin);
    if (bytes.empty()) throw InputError(file.string() + ": is empty; export it again");
    scene = importer.ReadFileFromMemory(bytes.data(), bytes.size(), aiProcess_Triangulate, &extension[1]);
  } else {
    scene = importer.ReadFile(file.string(), aiProcess_Triangulate);
  }
  if (scene != nullptr && scene->mRootNode != nullptr) return *scene;
  const std::string_view cause = trimmed(importer.GetErrorString());
  if (cause.find("bad_alloc") != std::string_view::npos) throw std::bad_alloc();
  throw InputError(fmt::format("{}: cannot be read as a mesh ({:.200}); export it as PLY, OBJ, STL, DAE or glTF",
                               file.string(), cause));
}

using PartVisitor = std::function<void(const aiMesh& part, const aiMatrix4x4& T_file_part)>;

void for_each_part(const aiScene& scene, const aiNode& node, const aiMatrix4x4& T_file_parent,
                   const PartVisitor& visit) {
  const aiMatrix4x4 T_file_node = T_file_parent * node.mTransformation;
  for (const unsigned index : std::span(node.mMeshes, node.mNumMeshes)) {
    if (index < scene.mNumMeshes) visit(*scene.mMeshes[index], T_file_node);
  }
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
    for_each_part(scene, *child, T_file_node, visit);
  }
}

/// The origin, the counted bytes of the vertices, and then those of the triangles.
std::string packed_mesh(const aiScene& scene, const Vec3& origin, const std::string& file) {
  MeshTally tally;
  for_each_part(scene, *scene.mRootNode, {},
                [&](const aiMesh& part, const aiMatrix4x4&) { tally.add(part.mNumVertices, part.mNumFaces, file); });
  constexpr std::uint64_t kBytesForLargestMesh = 100 * kMaxGeometryItems;
  constexpr std::uint64_t kCpuSForLargestMesh = 3600;
  limit_this_process(kBytesForLargestMesh, kCpuSForLargestMesh);
  ByteWriter vertices;
  ByteWriter triangles;
  std::uint32_t first = 0;
  for_each_part(scene, *scene.mRootNode, {}, [&](const aiMesh& part, const aiMatrix4x4& T_file_part) {
    for (const aiVector3D& given : std::span(part.mVertices, part.mNumVertices)) {
      const aiVector3D vertex = T_file_part * given;
      vertices.put<float, float, float>(vertex.x, vertex.y, vertex.z);
    }
    for (const aiFace& face : std::span(part.mFaces, part.mNumFaces)) {
      const std::span corner(face.mIndices, face.mNumIndices);
      if (corner.size() != 3) continue;
      if (std::ranges::max(corner) >= part.mNumVertices) {
        throw InputError(file + ": a face uses a vertex that does not exist; export it again");
      }
      triangles.put(first + corner[0], first + corner[1], first + corner[2]);
    }
    first += part.mNumVertices;
  });
  return ByteWriter().put(origin.x(), origin.y(), origin.z()).counted(vertices.bytes()).raw(triangles.bytes()).bytes();
}

FileMesh unpacked_mesh(std::string_view bytes) {
  FileMesh mesh;
  ByteReader reader(bytes);
  mesh.origin.offset(Vec3(reader.number<std::array<double, 3>>().data()));
  for (ByteReader vertices(reader.counted()); !vertices.rest().empty();) {
    mesh.vertices.emplace_back(vertices.number<std::array<float, 3>>().data());
  }
  while (!reader.rest().empty()) mesh.triangles.push_back(reader.number<std::array<std::uint32_t, 3>>());
  return mesh;
}

}  // namespace

FileMesh import_mesh(const std::filesystem::path& file) {
  static constexpr std::array kExtensions{".obj", ".stl", ".dae", ".gltf", ".glb"};
  checked_file_size(file, kMaxFileBytes);
  const std::string extension = lower_case(file.extension().string());
  if (std::ranges::count(kExtensions, extension) == 0) {
    throw InputError(
        fmt::format("{}: unknown kind of mesh; give one of .ply, {}", file.string(), fmt::join(kExtensions, ", ")));
  }
  const std::optional<std::string> packed = run_in_child([&] {
    Assimp::Importer importer;
    FloatingOrigin origin;
    const aiScene& scene = read_scene(importer, file, extension, origin);
    return packed_mesh(scene, origin.position(), file.string());
  });
  if (packed) return unpacked_mesh(*packed);
  throw InputError(file.string() +
                   ": is damaged, or takes far more memory or time than its size explains; export it again, as PLY");
}

}  // namespace myotis
