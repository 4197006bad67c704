#include "myotis/briefing/exports.h"

#include <assimp/scene.h>
#include <gmock/gmock.h>

#include <assimp/Importer.hpp>
#include <nlohmann/json.hpp>

#include "myotis/briefing/briefing_folder.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/text_file.h"
#include "tests/briefing/dug_world.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* kNote = "<script>x</script> \"é\" 100%%d\n0\nEOF";

Briefing corridor_briefing() {
  Knowledge known = DugWorld{{box_of({0, -1.5, 0}, {12, 1.5, 3})}}.with_survivor_at({10, 0, 0.4});
  known.title = "</title><b>";
  known.site.origin = {500'000, 5'400'000, 0};
  known.finds[0].note = kNote;
  known.finds[0].seen_by = "<i>";
  known.finds[0].picture = std::make_shared<const WireBytes>(3, 'p');
  return prepare_briefing(known);
}

TEST(BriefingExports, KeepUsersTextAsText) {
  const Briefing briefing = corridor_briefing();
  const std::string page = briefing_html(briefing);
  EXPECT_THAT(page, HasSubstr("&#60;script&#62;x"));
  for (const char* markup : {"<script", "</title><b>", "<i>"}) EXPECT_THAT(page, Not(HasSubstr(markup)));
  EXPECT_EQ(nlohmann::json::parse(routes_geojson(briefing))["features"][0]["properties"]["note"], kNote);

  const std::string drawing = plan_dxf(briefing);
  EXPECT_THAT(drawing, HasSubstr("\"\\U+00E9\" 100\\U+0025\\U+0025d\n"));
  int ends = 0;
  for (std::string_view rest = drawing; !rest.empty();) {
    const std::string_view code = take_until(rest, '\n');
    ASSERT_TRUE(parse_number(code)) << code;
    ends += static_cast<int>(take_until(rest, '\n') == "EOF" && code == "0");
  }
  EXPECT_EQ(ends, 1);
}

TEST(BriefingExports, LieInTheSitesGridButForTheModelWhichHasYUp) {
  const Briefing briefing = corridor_briefing();
  const nlohmann::json end =
      nlohmann::json::parse(routes_geojson(briefing))["features"][0]["geometry"]["coordinates"].back();
  EXPECT_NEAR(end[0].get<double>(), 500'009.5, 1);
  EXPECT_NEAR(end[1].get<double>(), 5'400'000, 0.5);

  const std::string las = map_las(briefing);
  EXPECT_EQ(las.size(), 227 + 26 * briefing.surface.size());
  ByteReader largest_x(std::string_view(las).substr(179));
  EXPECT_NEAR(largest_x.number<double>(), 500'012, 0.3);

  const std::string glb = map_glb(briefing);
  Assimp::Importer importer;
  const aiScene* scene = importer.ReadFileFromMemory(glb.data(), glb.size(), 0, "glb");
  ASSERT_NE(scene, nullptr) << importer.GetErrorString();
  const aiMesh& walls = *scene->mMeshes[scene->mRootNode->FindNode("walls")->mMeshes[0]];
  EXPECT_NEAR(std::ranges::max(std::span(walls.mVertices, walls.mNumVertices), {}, &aiVector3D::y).y, 3, 0.3);
  EXPECT_NE(scene->mRootNode->FindNode("route to A1"), nullptr);
}

TEST(BriefingFolder, ReplacesAnEarlierOnesPicturesAndSparesTheUsers) {
  const ScratchFolder folder;
  Briefing briefing = corridor_briefing();
  write_briefing_folder(briefing, folder / "out");
  EXPECT_EQ(read_file_bytes(folder / "out/pictures/A1-survivor.webp"), "ppp");
  folder.write("out/pictures/A1-mine.webp", "mine");
  briefing.known.finds[0].picture = nullptr;
  write_briefing_folder(briefing, folder / "out");
  EXPECT_FALSE(exists(folder / "out/pictures/A1-survivor.webp"));
  EXPECT_TRUE(exists(folder / "out/pictures/A1-mine.webp"));
}

TEST(BriefingFolder, IsMadeFromWhatRelease01StoredWithoutChangingThat) {
  const ScratchFolder folder;
  copy("tests/released/0.1/team", folder / "team", std::filesystem::copy_options::recursive);
  const std::string database = read_file_bytes(folder / "team/base/base.sqlite");
  for (const char* source : {"team", "team/base"}) {
    const Briefing briefing = prepare_briefing(read_knowledge(folder / source));
    ASSERT_EQ(briefing.known.finds.size(), 1U) << "the other was rejected";
    EXPECT_THAT(briefing_html(briefing), testing::AllOf(HasSubstr("A1 extinguisher"), HasSubstr("2.2, -1.0, 0.3")));
    write_briefing_folder(briefing, folder / "out");
  }
  EXPECT_TRUE(read_file_bytes(folder / "team/base/base.sqlite") == database);
  EXPECT_FALSE(exists(folder / "team/base/base.sqlite-wal"));

  folder.write("team/base/base.sqlite", database.substr(0, database.size() / 2));
  EXPECT_THAT(complaint_of([&] { read_knowledge(folder / "team/base"); }), HasSubstr("base.sqlite: is damaged"));
  EXPECT_THAT(complaint_of([&] { read_knowledge(folder / "out"); }), HasSubstr("has no base.sqlite"));
}

}  // namespace
}  // namespace myotis
