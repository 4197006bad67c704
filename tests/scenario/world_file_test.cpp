#include "myotis/scenario/world_file.h"

#include <octomap/OcTree.h>

#include <bit>
#include <csignal>

#include "myotis/core/random.h"
#include "myotis/io/geometry/octomap_bytes.h"
#include "myotis/io/geometry/pcd_file.h"
#include "myotis/scenario/octomap_cubes.h"
#include "myotis/scenario/solid_mesh.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;

const std::string kSquareObj = "v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nf 1 2 3 4\n";

template <class T>
std::string bytes_of_numbers(std::initializer_list<T> numbers, bool big_endian = false) {
  std::string bytes;
  for (const T number : numbers) {
    auto part = std::bit_cast<std::array<char, sizeof(T)>>(number);
    if (big_endian) std::ranges::reverse(part);
    bytes.append(part.begin(), part.end());
  }
  return bytes;
}

std::string square_ply(const std::string& format) {
  const bool big = format == "binary_big_endian";
  const std::string header = "ply\nformat " + format +
                             " 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
                             "element face 1\nproperty list uchar int vertex_indices\nend_header\n";
  if (format == "ascii") return header + "0 0 0\n2 0 0\n2 1 0\n0 1 0\n4 0 1 2 3\n";
  const auto starts_like_a_line_feed = std::bit_cast<float>(0x0a00000a);
  return header + bytes_of_numbers<float>({starts_like_a_line_feed, 0, 0, 2, 0, 0, 2, 1, 0, 0, 1, 0}, big) + "\4" +
         bytes_of_numbers<int>({0, 1, 2, 3}, big);
}

std::string pcd_header(const std::string& data) {
  return "# .PCD\nFIELDS ring x y z\nSIZE 2 4 4 4\nTYPE U F F F\nCOUNT 1 1 1 1\nWIDTH 0\nPOINTS 2\nDATA " + data + "\n";
}

TEST(MeshFile, ReadsEachFormatAlike) {
  const ScratchFolder folder;
  const std::string stl =
      "solid s\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 2 1 0\nendloop\nendfacet\n"
      "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 1 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid s\n";
  for (const auto& file :
       {folder.write("a.obj", kSquareObj), folder.write("a.stl", stl), folder.write("b.stl", "\xef\xbb\xbf" + stl),
        folder.write("é b.OBJ", "\xef\xbb\xbfv 0 0 0\r  v 2,0 0 0\r\rv 2 1 0\rv 0 1 0\rf 1 2 3 4"),
        folder.write("a.PLY", square_ply("ascii")), folder.write("b.ply", square_ply("binary_little_endian")),
        folder.write("c.ply", square_ply("binary_big_endian"))}) {
    const Mesh mesh = read_mesh_file(file);
    EXPECT_EQ(mesh.triangles.size(), 2) << file;
    EXPECT_TRUE(bounding_box(mesh).sizes().isApprox(Vec3(2, 1, 0))) << file;
  }
}

TEST(MeshFile, IsImportedAlsoByAProgramThatIgnoresItsChildren) {
  const ScratchFolder folder;
  const sighandler_t earlier = std::signal(SIGCHLD, SIG_IGN);
  EXPECT_EQ(complaint_of([&] { read_mesh_file(folder.write("a.obj", kSquareObj)); }), "no complaint");
  EXPECT_THAT(complaint_of([&] { read_mesh_file(folder.write("a.obj", "")); }), HasSubstr("is empty"));
  std::signal(SIGCHLD, earlier);
}

TEST(MeshFile, ReadsPublicColladaFilesLikeTheirPlyTwins) {
  // Unlike a bounding box, this also changes if the mesh is mirrored or upside down.
  const auto centroid_in_box = [](const Mesh& mesh) -> Vec3 {
    Vec3 sum = Vec3::Zero();
    double area = 0;
    for (const auto& [a, b, c] : mesh.triangles) {
      const double weight = (mesh.vertices[b] - mesh.vertices[a]).cross(mesh.vertices[c] - mesh.vertices[a]).norm();
      sum += weight * (mesh.vertices[a] + mesh.vertices[b] + mesh.vertices[c]).cast<double>() / 3;
      area += weight;
    }
    return sum / area - bounding_box(mesh).center();
  };
  for (const std::string name : {"worlds/lava-tube/indian_tunnel", "worlds/pittsburgh-mine/pittsburgh_mine"}) {
    if (!exists(public_data(name + ".dae"))) GTEST_SKIP() << name << " is missing";
    const Mesh collada = read_mesh_file(public_data(name + ".dae"));
    const Mesh twin = read_mesh_file(public_data(name + ".ply"));
    EXPECT_LT((bounding_box(collada).sizes() - bounding_box(twin).sizes()).norm(), 0.01) << name;
    EXPECT_LT((centroid_in_box(collada) - centroid_in_box(twin)).norm(), 0.01) << name;
  }
}

TEST(MeshFile, RefusesAFileCutShortAnywhere) {
  const ScratchFolder folder;
  const std::string whole = square_ply("binary_little_endian");
  for (std::size_t size = 0; size < whole.size(); ++size) {
    EXPECT_THROW(read_mesh_file(folder.write("cut.ply", whole.substr(0, size))), InputError) << size;
  }
}

TEST(TilesFile, TurnsByRollThenPitchThenYaw) {
  const ScratchFolder folder;
  folder.write("tiles/square.obj", kSquareObj);
  const std::string header = "mesh,x,y,z,roll,pitch,yaw\n";
  const Box box =
      bounding_box(read_tiles_file(folder.write("a.csv", header + "tiles\\square.obj,10,20,30,1.5707963,0,1.5707963")));
  EXPECT_TRUE(box.isApprox(Box(Vec3(10, 20, 30), Vec3(10, 22, 31)), 1e-6));
  EXPECT_THAT(complaint_of([&] { read_tiles_file(folder.write("a.csv", header + "gone.ply,0,0,0,0,0,0")); }),
              AllOf(HasSubstr("a.csv:2"), HasSubstr("gone.ply")));
  EXPECT_THAT(complaint_of([&] { read_tiles_file(folder.write("a.csv", header + "tiles/square.obj,0,0,0,0,0,90")); }),
              HasSubstr("give radians"));
}

TEST(PcdFile, ReadsEachEncodingAlike) {
  const ScratchFolder folder;
  const std::string binary =
      "\7\0"s + bytes_of_numbers<float>({1, 2, 3}) + "\7\0"s + bytes_of_numbers<float>({4, 5, 6});
  const std::string one_literal_run =
      bytes_of_numbers<int>({29, 28}) + "\33\7\0\7\0"s + bytes_of_numbers<float>({1, 4, 2, 5, 3, 6});
  for (const std::string& bytes : {pcd_header("ascii") + "7 1 2 3\r\n7 4 5 6", pcd_header("binary") + binary,
                                   pcd_header("binary_compressed") + one_literal_run}) {
    EXPECT_EQ(read_pcd_file(folder.write("a.pcd", bytes)).positions, std::vector({Vec3f(1, 2, 3), Vec3f(4, 5, 6)}));
    EXPECT_THROW(read_pcd_file(folder.write("a.pcd", bytes.substr(0, bytes.size() - 2))), InputError);
  }
}

TEST(CloudFile, ScalesItsFinitePointsAndRefusesAFileWithoutAny) {
  const ScratchFolder folder;
  const std::string pcd = "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 4\nDATA ascii\n";
  const std::string ply = "ply\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nend_header\n";
  for (const auto& [name, header] : {std::pair("a.pcd", pcd), std::pair("a.PLY", ply)}) {
    const Mesh mesh = read_cloud_file(folder.write(name, header + "1 2 3\nnan 0 0\n0 3e38 0\n0 0 1e19\n"), 10);
    EXPECT_THAT(mesh.vertices, AllOf(testing::SizeIs(4), testing::Each(Vec3f(10, 20, 30)))) << name;
  }
  const auto complaint = [&](const std::string& name, const std::string& text) {
    return complaint_of([&] { read_cloud_file(folder.write(name, text), 1); });
  };
  EXPECT_THAT(complaint("a.pcd", pcd + "nan 0 0\n0 inf 0\n0 0 -inf\n3e38 0 0\n"), HasSubstr("holds no points"));
  EXPECT_THAT(complaint("a.ply", ply + "1 2 3\n"), HasSubstr("less data than its header says"));
  EXPECT_THAT(complaint("a.e57", "1 2 3\n"), HasSubstr("unknown kind of cloud"));
}

TEST(OctomapCubes, AreTheLeavesThatOctomapWrote) {
  const ScratchFolder folder;
  octomap::OcTree tree(0.25);
  Random random(1);
  for (int i = 0; i < 3000; ++i) {
    const Vec3 point = random.normal3(0.6) + Vec3(3, -2, 1);
    tree.updateNode(point.x(), point.y(), point.z(), point.z() < 1.5);
  }
  tree.writeBinary(folder / "a.bt");
  const std::vector<Box> cubes = read_octomap_cubes(folder / "a.bt");
  std::size_t occupied = 0;
  for (auto leaf = tree.begin_leafs(); leaf != tree.end_leafs(); ++leaf) {
    if (!tree.isNodeOccupied(*leaf)) continue;
    ASSERT_LT(occupied, cubes.size());
    EXPECT_TRUE(cubes[occupied].center().isApprox(Vec3(leaf.getX(), leaf.getY(), leaf.getZ()), 1e-6));
    EXPECT_DOUBLE_EQ(cubes[occupied++].sizes().x(), leaf.getSize());
  }
  EXPECT_EQ(occupied, cubes.size());
  const std::string endless = "# Octomap OcTree binary file\nres 0.1\ndata\n" + std::string(1000, '\xff');
  EXPECT_THAT(complaint_of([&] { read_octomap_cubes(folder.write("a.bt", endless)); }), HasSubstr("damaged"));
}

TEST(CloudFile, AnOctomapOfOursComesBackInItsSitesGrid) {
  const ScratchFolder folder;
  const std::string bytes =
      octomap_bytes({.cell_m = 0.2, .occupied_centres = {{3.1F, 0.1F, 310.1F}}}, {{512000, 5403000, 0}});
  const FileMesh mesh = read_cloud_file(folder.write("map.bt", bytes), 1);
  EXPECT_LT((mesh.origin.position() + bounding_box(mesh).min() - Vec3(512003, 5403000, 310)).norm(), 1e-3);
}

TEST(SolidMesh, CubesLoseTheFacesBetweenThem) {
  const std::vector cubes{Box(Vec3(0, 0, 0), Vec3(1, 1, 1)), Box(Vec3(1, 0, 0), Vec3(2, 1, 1))};
  EXPECT_EQ(mesh_of_cubes(cubes).triangles.size(), 20);
}

}  // namespace
}  // namespace myotis
