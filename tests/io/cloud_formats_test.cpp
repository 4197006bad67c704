#include "myotis/core/random.h"
#include "myotis/io/geometry/any_cloud_file.h"
#include "myotis/io/geometry/float_rows_file.h"
#include "myotis/io/geometry/polygon.h"
#include "myotis/io/recording/bag/byte_writer.h"
#include "tests/io/sample_las.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Beams that look down and up by turns, in a room; then intensity, ring, time and zeros, as far as there are columns.
std::string float_rows(int points, std::size_t columns) {
  Random random(1);
  ByteWriter bytes;
  for (int i = 0; i < points; ++i) {
    const double azimuth = 2 * kPi * i / points;
    const double range_m = random.uniform(3, 9);
    const std::array<double, 8> row{range_m * std::cos(azimuth),
                                    range_m * std::sin(azimuth),
                                    i % 2 == 0 ? -1.0 : 1.5,
                                    random.uniform(1, 99),
                                    1.0 * (i % 16),
                                    0.1 * i / points};
    for (std::size_t column = 0; column < columns; ++column) bytes.put(static_cast<float>(row[column]));
  }
  return bytes.bytes();
}

TEST(FloatRowsFile, TellsTheFloatsOfAPointFromTheNumbers) {
  const ScratchFolder folder;
  for (const int points : {120, 8400, 25'200}) {
    for (std::size_t columns = 3; columns <= 8; ++columns) {
      const PointCloud cloud = read_float_rows_file(folder.write("a.bin", float_rows(points, columns)));
      ASSERT_EQ(cloud.positions.size(), points) << columns;
      EXPECT_EQ(cloud.positions.back().z(), 1.5);
    }
  }
}

TEST(FloatRowsFile, RefusesOneCutShortOrOfOtherNumbers) {
  const ScratchFolder folder;
  const auto complaint = [&](const std::string& bytes) {
    return complaint_of([&] { read_float_rows_file(folder.write("a.bin", bytes)); });
  };
  EXPECT_THAT(complaint(float_rows(1000, 5).substr(0, 16 * 1001)), HasSubstr("5 floats a point, but ends within one"));
  ByteWriter integers;
  for (int i = 1; i <= 840; ++i) integers.put(i);
  EXPECT_THAT(complaint(integers.bytes()), HasSubstr("does not hold 32-bit floats"));
}

TEST(FloatRowsFile, ReadsPublicNuScenesAndWaymoScans) {
  for (const auto& [name, columns] :
       {std::pair("nuscenes__LIDAR_TOP__1532402927647951.pcd.bin", 5), std::pair("waymo_0000000.bin", 6)}) {
    const std::filesystem::path file = public_data("formats") / name;
    if (!exists(file)) GTEST_SKIP() << file << " is missing";
    EXPECT_EQ(read_float_rows_file(file).positions.size(), file_size(file) / sizeof(float) / columns);
  }
}

TEST(Polygon, TrianglesCoverAConcaveOneAndNoMore) {
  const std::vector<std::pair<std::vector<Vec2>, double>> outlines_and_areas{
      {{{-3, 0}, {-1, 0}, {-1, 2}, {1, 2}, {1, 0}, {3, 0}, {3, 3}, {-3, 3}}, 14},
      {{{0, 0}, {1, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 0}}, 3},
      {{{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}}, 8}};
  for (const auto& [outline, area] : outlines_and_areas) {
    Mesh mesh;
    std::vector<std::uint32_t> corners;
    for (const Vec2& corner : outline) {
      corners.push_back(mesh.vertices.size());
      mesh.vertices.emplace_back(Vec3(10, corner.x(), corner.y()).cast<float>());
    }
    for (std::size_t turn = 0; turn < 2 * corners.size(); ++turn) {
      std::ranges::rotate(corners, corners.begin() + 1);
      if (turn == corners.size()) std::ranges::reverse(corners);
      mesh.triangles.clear();
      ASSERT_TRUE(triangulate_polygon(mesh.vertices, corners, mesh.triangles));
      double covered = 0;
      for (const auto& [a, b, c] : mesh.triangles) {
        covered += (mesh.vertices[b] - mesh.vertices[a]).cross(mesh.vertices[c] - mesh.vertices[a]).norm() / 2;
      }
      EXPECT_NEAR(covered, area, 1e-5) << turn;
    }
  }
}

std::vector<Vec3> places_in(const std::filesystem::path& file) {
  FloatingOrigin origin;
  std::vector<Vec3> places;
  for (const Vec3f& point : read_any_cloud_file(file, &origin).points)
    places.emplace_back(origin.position() + point.cast<double>());
  return places;
}

TEST(CloudFormats, EachKeepsASurveyGridsMillimetres) {
  const ScratchFolder folder;
  const std::string row = "512003.125 5402999.875 310.5\n";
  const std::vector<std::pair<std::string, std::string>> files{
      {"a.las", small_las()},
      {"a.pcd", "FIELDS x y z\nSIZE 8 8 8\nTYPE F F F\nPOINTS 1\nDATA ascii\n" + row},
      {"a.ply", "ply\nelement vertex 1\nproperty double x\nproperty double y\nproperty double z\nend_header\n" + row},
      {"a.xyz", row + "nan nan nan\n"},
      {"a.pts", "1\n512003.125 5402999.875 310.5 -1200 9 9 9\n"},
      {"a.asc", "//X,Y,Z,R\r\n512003.125, 5402999.875, 310.5, 7\r\n"},
      {"a.txt", "Level 2, east drift\n512003,125\t5402999,875\t310,5\n"},
      {"a.CSV", "Point;Northing (m);Easting (m);Elevation;Note\n7;5402999,875;512003,125;310,5;\n"}};
  for (const auto& [name, bytes] : files) {
    EXPECT_THAT(places_in(folder.write(name, bytes)), ElementsAre(Vec3(512003.125, 5402999.875, 310.5))) << name;
  }
}

TEST(CloudFormats, NameWhatCannotBeRead) {
  const ScratchFolder folder;
  const auto complaint = [&](const std::string& name, const std::string& bytes) {
    return complaint_of([&] { places_in(folder.write(name, bytes)); });
  };
  EXPECT_THAT(complaint("a.xyz", "1 2 3 4\n1 2 4\n"), HasSubstr("a.xyz:2: has 3 columns"));
  EXPECT_THAT(complaint("a.xyz", "1 2 3\n1 two 3\n"), HasSubstr("a.xyz:2: y is 'two'"));
  EXPECT_THAT(complaint("a.xyz", "1,5.5,6,7\n2,4.5,6,7\n3,5.5,6,7\n"), HasSubstr("counts the points"));
  EXPECT_THAT(complaint("a.xyz", "lat,lon,alt\n47.1,8.2,300\n"), HasSubstr("a.xyz:1: these columns are not known"));
  EXPECT_THAT(complaint("a.csv", "id,x,y,z\n1,5,6,7\nTotal,5,6,7\n"), HasSubstr("a.csv:3: this is a row of totals"));
  EXPECT_THAT(complaint("a.laz", small_las(0x80)), HasSubstr("unpack it with laszip"));
  for (std::size_t size = 4; size < small_las().size(); ++size) {
    EXPECT_THAT(complaint("a.las", small_las().substr(0, size)), HasSubstr("less data")) << size;
  }
}

TEST(CloudFormats, ReadAPublicLasFileWithinItsHeadersBounds) {
  const std::filesystem::path file = public_data("formats/1_4_w_evlr.las");
  if (!exists(file)) GTEST_SKIP() << file << " is missing";
  Box extent;
  for (const Vec3& place : places_in(file)) extent.extend(place);
  EXPECT_LT((extent.min() - Vec3(1694038.446, 1816492.706, 5592.750)).norm(), 0.002);
  EXPECT_LT((extent.max() - Vec3(1694539.677, 1816497.976, 5599.070)).norm(), 0.002);
  EXPECT_TRUE(read_any_cloud_file(file, nullptr).in_feet);
}

}  // namespace
}  // namespace myotis
