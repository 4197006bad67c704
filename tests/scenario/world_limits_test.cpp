#include <fmt/format.h>
#include <sys/stat.h>

#include "myotis/scenario/scenario_file.h"
#include "myotis/scenario/world_file.h"
#include "tests/io/capped_process.h"

namespace myotis {
namespace {

std::string collada_of(const std::string& library_nodes, const std::string& scene_nodes) {
  return fmt::format(R"(<COLLADA version="1.4.1"><library_nodes>{}</library_nodes><library_visual_scenes>
<visual_scene id="s"><node>{}</node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>)",
                     library_nodes, scene_nodes);
}

/// Each of `uses` nodes shows one mesh of `vertices`, which are in the file "a.bin".
std::string gltf_of(std::size_t vertices, int uses) {
  std::vector<int> nodes(uses);
  for (int i = 0; i < uses; ++i) nodes[i] = i;
  return fmt::format(R"({{"asset": {{"version": "2.0"}}, "scene": 0, "scenes": [{{"nodes": [{2}]}}],
"nodes": [{3}{{"mesh": 0, "translation": [5, 0, 0]}}], "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}}}]}}],
"accessors": [{{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": {0}}}],
"bufferViews": [{{"buffer": 0, "byteLength": {1}}}], "buffers": [{{"uri": "a.bin", "byteLength": {1}}}]}})",
                     vertices, 12 * vertices, fmt::join(nodes, ","), repeated(R"({"mesh": 0},)", uses - 1));
}

TEST(WorldLimits, ColladaThatWouldCrashOrSwampAssimp) {
  const ScratchFolder folder;
  std::string doubling = R"(<node id="n0"/>)";
  for (int i = 1; i <= 40; ++i) {
    doubling += fmt::format(R"(<node id="n{}">{}</node>)", i,
                            repeated(fmt::format(R"(<instance_node url="#n{}"/>)", i - 1), 2));
  }
  const std::string top = R"(<instance_node url="#n40"/>)";
  for (const std::string& text : {collada_of(doubling, top), collada_of(R"(<node id="n40">)" + top + "</node>", top)}) {
    expect_quick_refusal([&] { read_mesh_file(folder.write("a.dae", text)); }, "more memory or time than its size");
  }
}

TEST(WorldLimits, GltfThatRepeatsItsPartsOrNamesAPipe) {
  const ScratchFolder folder;
  const auto read = [&](int uses) { return read_mesh_file(folder.write("a.gltf", gltf_of(30'000, uses))); };
  folder.write("a.bin", std::string(360'000, 0));
  const Mesh mesh = read(2);
  EXPECT_EQ(mesh.triangles.size(), 20'000);
  EXPECT_EQ(mesh.vertices.back(), Vec3f(5, 0, 0));
  expect_quick_refusal([&] { read(2000); }, "over 50000000 vertices or triangles");
  remove(folder / "a.bin");
  ASSERT_EQ(mkfifo((folder / "a.bin").c_str(), 0600), 0);
  expect_quick_refusal([&] { read(1); }, "a.bin");
}

TEST(WorldLimits, TilesThatMakeTooManyTriangles) {
  const ScratchFolder folder;
  folder.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\n" + repeated("f 1 2 3\n", 10'000));
  const std::string rows = "mesh,x,y,z,roll,pitch,yaw\n" + repeated("a.obj,0,0,0,0,0,0\n", 9000);
  expect_quick_refusal([&] { read_tiles_file(folder.write("a.csv", rows)); }, "a.csv:1668: makes over 50000000");
}

TEST(WorldLimits, AnOctomapOfTooManyLeaves) {
  const ScratchFolder folder;
  std::string tree = "\xaa\xaa";
  for (int level = 0; level < 7; ++level) tree = "\xff\xff" + repeated(tree, 8);
  const std::filesystem::path file = folder.write("a.bt", "# Octomap OcTree binary file\nres 0.1\ndata\n" + tree);
  expect_quick_refusal([&] { read_cloud_file(file, 1); }, "over 4000000 occupied leaves");
}

TEST(WorldLimits, AWorldOfTooGreatAnExtent) {
  const ScratchFolder folder;
  const auto parse = [&](const std::string& corner) {
    folder.write("a.obj", "v 0 0 0\nv 1 0 0\nv " + corner + "\nf 1 2 3\n");
    parse_scenario("world: {mesh: a.obj}", folder / "s.yaml", {}, nullptr);
  };
  expect_quick_refusal([&] { parse("20000 12000 4000"); },
                       "s.yaml:1: world: spans 20000 × 12000 × 4000 m, which is over 100 km³; if it is in millimetres");
  expect_quick_refusal([&] { parse("200000 1 0"); }, "spans 200 km or more; if it is in millimetres");
}

}  // namespace
}  // namespace myotis
