#include "myotis/scenario/world_file.h"

#include <octomap/OcTree.h>

#include <bit>

#include "myotis/core/random.h"
#include "myotis/io/csv_file.h"
#include "myotis/io/geometry/pcd_file.h"
#include "myotis/io/text_file.h"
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

TEST(TextFile, ReadsWhatOtherSystemsSave) {
  const ScratchFolder folder;
  for (const std::string& bytes : {"a\r\n\xc3\xa9\r"s,
                                   "\xef\xbb\xbf"
                                   "a\r\xc3\xa9\n"s,
                                   "\xff\xfe"
                                   "a\0\r\0\n\0\xe9\0\n\0"s,
                                   "\xfe\xff\0a\0\n\0\xe9\0\n"s, "a\0\n\0\xe9\0\n\0"s}) {
    EXPECT_EQ(read_text_file(folder.write("text", bytes)), "a\n\xc3\xa9\n");
  }
  EXPECT_THAT(complaint_of([&] { read_text_file(folder.write("text", "abc\0"s)); }), HasSubstr("not a text file"));
}

TEST(CsvFile, ReadsWhatSpreadsheetsSave) {
  const ScratchFolder folder;
  for (const char* text : {"name,x\n\"a;\"\"b\",-1.5\n", "Tiles\n\nX; Name \n;\n-1,5;\"a;\"\"b\"\n\n",
                           "sep=\t\nname\tnote\tx\n# none\n\"a;\"\"b\"\t\t\xe2\x88\x92"
                           "1.5\t\n"}) {
    const std::vector<CsvRow> rows = read_csv_file(folder.write("a.csv", text), {"name", "x"});
    ASSERT_EQ(rows.size(), 1) << text;
    EXPECT_EQ(rows[0].text("name"), "a;\"b");
    EXPECT_EQ(rows[0].number("x", 10), -1.5);
  }
}

TEST(CsvFile, RefusesWhatCouldBeMisread) {
  const ScratchFolder folder;
  const auto complaint = [&](const std::string& text) {
    return complaint_of([&] { read_csv_file(folder.write("a.csv", text), {"x", "y"})[0].number("x", 1e4); });
  };
  EXPECT_THAT(complaint("x,y\n1,5,2,5\n"), HasSubstr("a.csv:2: 4 cells"));
  EXPECT_THAT(complaint("x;y\n1.200;2,5\n"), HasSubstr("decimal comma"));
  EXPECT_THAT(complaint("x,y\n\nnan,2\n"), HasSubstr("a.csv:3: x is 'nan'"));
  EXPECT_THAT(complaint("1,2\n"), HasSubstr("start the file with x,y"));
}

TEST(MeshFile, ReadsEachFormatAlike) {
  const ScratchFolder folder;
  const std::string stl =
      "solid s\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 2 1 0\nendloop\nendfacet\n"
      "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 1 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid s\n";
  for (const auto& file :
       {folder.write("a.obj", kSquareObj), folder.write("a.stl", stl), folder.write("a.PLY", square_ply("ascii")),
        folder.write("b.ply", square_ply("binary_little_endian")),
        folder.write("c.ply", square_ply("binary_big_endian"))}) {
    const Mesh mesh = read_mesh_file(file);
    EXPECT_EQ(mesh.triangles.size(), 2) << file;
    EXPECT_TRUE(bounding_box(mesh).sizes().isApprox(Vec3(2, 1, 0))) << file;
  }
}

TEST(MeshFile, ReadsPublicColladaFilesInTheirOwnAxes) {
  for (const std::string name : {"worlds/lava-tube/indian_tunnel", "worlds/pittsburgh-mine/pittsburgh_mine"}) {
    if (!exists(public_data(name + ".dae"))) GTEST_SKIP() << name << " is missing";
    const Vec3 size = bounding_box(read_mesh_file(public_data(name + ".dae"))).sizes();
    EXPECT_TRUE(size.isApprox(bounding_box(read_mesh_file(public_data(name + ".ply"))).sizes(), 1e-3)) << size;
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

TEST(SolidMesh, CubesLoseTheFacesBetweenThem) {
  const std::vector cubes{Box(Vec3(0, 0, 0), Vec3(1, 1, 1)), Box(Vec3(1, 0, 0), Vec3(2, 1, 1))};
  EXPECT_EQ(mesh_of_cubes(cubes).triangles.size(), 20);
}

}  // namespace
}  // namespace myotis
