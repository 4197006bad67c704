#include "myotis/scenario/sdf/sdf_world.h"

#include "myotis/scenario/solid_mesh.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string link_of(const std::string& shape, const std::string& more = "") {
  return "<link name='l'><collision>" + more + "<geometry>" + shape + "</geometry></collision></link>";
}

class SdfWorld : public testing::Test {
 protected:
  SdfWorld() {
    folder_.write("library/wall/model.config",
                  "<model><sdf version='1.4'>old.sdf</sdf><sdf version='1.10'>new.sdf</sdf></model>");
    folder_.write("library/wall/new.sdf", "<sdf><model name='wall'><pose>0 0 9 0 0 0</pose>" + bar_ + "</model></sdf>");
    folder_.write("library/wall/meshes/a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n");
  }

  FileMesh read(const std::string& body) const {
    const std::string text = "\n<!-- A note -->\n<?xml version='1.0'?>\n<sdf><world>" + body + "</world></sdf>";
    return read_sdf_world(folder_.write("worlds/a.world", text), {folder_ / "library"});
  }

  void expect_extent(const std::string& body, const Vec3& min, const Vec3& max) const {
    const FileMesh mesh = read(body);
    const Box box = bounding_box(mesh).translated(mesh.origin.position());
    EXPECT_LT((box.min() - min).norm() + (box.max() - max).norm(), 1e-3) << body << "\n"
                                                                         << box.min() << "\n"
                                                                         << box.max();
  }

  const std::string bar_ = link_of("<box><size>4 2\n2</size></box>");
  ScratchFolder folder_;
};

TEST_F(SdfWorld, SizesEachShape) {
  const std::vector<std::pair<std::string, Vec3>> half_sizes{
      {"<box/>", {0.5, 0.5, 0.5}},
      {"<sphere><radius>2</radius></sphere>", {2, 2, 2}},
      {"<cylinder><radius>2</radius><length>6</length></cylinder>", {2, 2, 3}},
      {"<cone><radius>2</radius><length>6</length></cone>", {2, 2, 3}},
      {"<capsule><radius>2</radius><length>6</length></capsule>", {2, 2, 5}},
      {"<ellipsoid><radii>1 2 3</radii></ellipsoid>", {1, 2, 3}},
      {"<plane><normal>0 1 0</normal><size>4 6</size></plane>", {2, 0, 3}}};
  for (const auto& [shape, half] : half_sizes) expect_extent("<model>" + link_of(shape) + "</model>", -half, half);
  for (const std::string shape :
       {"<polyline><point>0 0</point><point>2 0</point><point>0 3</point><height>4</height></polyline>",
        "<mesh><uri>model://wall/meshes/a.obj</uri><scale>2 3 4</scale></mesh>",
        "<mesh><uri>../library/wall/meshes/a.obj</uri><scale>2 3 4</scale></mesh>"}) {
    expect_extent("<model>" + link_of(shape) + "</model>", {0, 0, 0}, {2, 3, 4});
  }
}

TEST_F(SdfWorld, ChainsPosesThroughIncludesModelsAndFrames) {
  expect_extent("<include><uri>https://example.org/1.0/a/models/wall/2</uri></include>", {-2, -1, 8}, {2, 1, 10});
  expect_extent(
      "<model><pose degrees='true'>512000 5403000.25 0 0 0 90</pose>"
      "<include><uri>model://wall</uri><pose>10 0 0 0 0 0</pose></include></model>",
      {511999, 5403008.25, -1}, {512001, 5403012.25, 1});
  expect_extent(
      "<frame name='f'><pose rotation_format='quat_xyzw'>5 0 0 0 0 1 1</pose></frame>"
      "<model><pose relative_to='f'>1 0 0 0 0 0</pose>" +
          link_of("<box/>", "<pose>2 0 0 0 0 0</pose>") + "</model>",
      {4.5, 2.5, -0.5}, {5.5, 3.5, 0.5});
}

TEST_F(SdfWorld, TheSavedStateOverrulesPoses) {
  const std::string models = "<model name='m'><pose>1 1 1 0 0 0</pose>" + bar_ + "</model>";
  expect_extent(models + "<state><model name='m'><pose>7 0 0 0 0 0</pose><scale>1 3 1</scale></model></state>",
                {5, -3, -1}, {9, 3, 1});
  expect_extent(
      models +
          "<include><uri>model://wall</uri></include><state><deletions><name>wall</name></deletions>"
          "<model name='m'><pose>7 0 0 0 0 0</pose><link name='l'><pose>0 5 0 0 0 0</pose></link></model></state>",
      {-2, 4, -1}, {2, 6, 1});
}

TEST_F(SdfWorld, NamesWhatItLeavesOut) {
  const FileMesh mesh = read(
      "<include><uri>model://sun</uri></include><include><uri>model://sun</uri></include><model>" + bar_ +
      link_of("<heightmap/>") + link_of("<mesh><uri>model://wall/gone.dae</uri></mesh>") +
      link_of("<box/>", "<surface><contact><collide_without_contact>1</collide_without_contact></contact></surface>") +
      "</model><model name='ghost'><link><visual/></link></model>");
  EXPECT_EQ(mesh.triangles.size(), 12);
  EXPECT_THAT(mesh.warnings.texts(),
              ElementsAre(HasSubstr("a.world:4: model://sun is not found"), HasSubstr("<heightmap>"),
                          HasSubstr("gone.dae is not found"), HasSubstr("'ghost' has no <collision>")));
}

TEST_F(SdfWorld, RefusesWhatCannotBeRight) {
  folder_.write("library/loop/model.sdf", "<sdf><model><include><uri>model://loop</uri></include></model></sdf>");
  const auto complaint = [&](const std::string& body) { return complaint_of([&] { read(body); }); };
  EXPECT_THAT(complaint("<include><uri>model://loop</uri></include>"), HasSubstr("includes itself"));
  EXPECT_THAT(complaint("<model name='m'><pose relative_to='m'/></model>"), HasSubstr("in a circle"));
  EXPECT_THAT(complaint("<model><pose>1,5 0 0 0 0 0</pose></model>"), HasSubstr("a.world:4: <pose> is '1,5"));
  EXPECT_THAT(complaint("<model>"), HasSubstr("not well-formed"));
  EXPECT_THAT(complaint("<include><uri>model://gone</uri></include>"),
              testing::AllOf(HasSubstr("no collision shapes"), HasSubstr("model://gone")));
}

TEST(PublicSdfWorlds, LoadAndLackOnlyStockModels) {
  const std::vector<std::pair<std::string, std::size_t>> missing{{"ballast-tank/bwt_4x3_2floors", 0},
                                                                 {"cmu-uav/floorplan2_static", 0},
                                                                 {"cmu-uav/tunnel_c_shape_basic_static", 0},
                                                                 {"edgar/edgar_mine", 1},
                                                                 {"maze/easy_maze", 3},
                                                                 {"subt/cave", 1},
                                                                 {"subt/lava_tube", 0}};
  for (const auto& [name, count] : missing) {
    const std::filesystem::path file = public_data("worlds/sdf/" + name + ".world");
    if (!exists(file)) GTEST_SKIP() << file << " is missing";
    const FileMesh mesh = read_sdf_world(file, {});
    EXPECT_THAT(mesh.warnings.texts(), testing::AllOf(testing::SizeIs(count), testing::Each(HasSubstr("is not found"))))
        << name;
  }
}

}  // namespace
}  // namespace myotis
