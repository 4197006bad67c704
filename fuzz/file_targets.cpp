#include <algorithm>

#include "fuzz/fuzz_target.h"
#include "myotis/io/geometry/float_rows_file.h"
#include "myotis/io/geometry/las_file.h"
#include "myotis/io/geometry/pcd_file.h"
#include "myotis/io/geometry/ply_bytes.h"
#include "myotis/io/geometry/ply_file.h"
#include "myotis/io/geometry/xyz_file.h"
#include "myotis/io/image_file.h"
#include "myotis/io/recording/bag/byte_writer.h"
#include "myotis/io/recording/time_series_files.h"
#include "myotis/io/text_file.h"
#include "myotis/io/yaml/yaml_value.h"
#include "myotis/scenario/octomap_cubes.h"
#include "myotis/scenario/sdf/sdf_world.h"
#include "tests/io/sample_las.h"

namespace myotis {
namespace {

using namespace std::string_literals;

void run_pcd(std::string_view input) {
  const PointCloud cloud = read_pcd_file(file_holding(input));
  for (const std::size_t size : {cloud.times.size(), cloud.intensities.size()}) {
    insist(size == 0 || size == cloud.positions.size(), "a field has a value for every point");
  }
}

std::vector<std::string> pcd_seeds() {
  const std::string header =
      "# .PCD\nFIELDS t x y z intensity\nSIZE 8 4 4 4 1\nTYPE F F F F U\nCOUNT 1 1 1 1 2\nPOINTS 1\nDATA ";
  const std::string point = ByteWriter().put(0.5, 1.0F, 2.0F, 3.0F, 'a', 'b').bytes();
  return {header + "ascii\n0.5 1 2 nan 7 8\n", header + "binary\n" + point,
          ByteWriter().raw(header + "binary_compressed\n").put(23, 22, char{21}).raw(point).bytes()};
}

void run_ply(std::string_view input) {
  const Mesh mesh = read_ply_file(file_holding(input));
  for (const auto& corners : mesh.triangles) {
    insist(std::ranges::max(corners) < mesh.vertices.size(), "a triangle's vertices exist");
  }
}

std::vector<std::string> ply_seeds() {
  const Mesh mesh{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}};
  const std::string vertex = " 1.0\nelement vertex 1\nproperty double x\nproperty short y\nproperty uchar z\n";
  return {ply_bytes(mesh.vertices, mesh.triangles),
          "ply\nformat binary_big_endian" + vertex + "property int time\nend_header\n12345678abcdefg",
          "ply\nformat ascii" + vertex + "element face 1\nproperty list uchar int vertex_index\nend_header\n" +
              "1.5 2 3\n4 0 0 0 0\n"};
}

/// The first byte chooses the reader.
void run_table(std::string_view input) {
  if (input.empty()) return;
  const std::filesystem::path file = file_holding(input.substr(1));
  Warnings warnings;
  if (input[0] == 'i') open_imu_csv(file, warnings);
  if (input[0] == 'a') open_attitude_csv(file, warnings);
  if (input[0] == 't') read_times_file(file);
  if (input[0] == 'p') read_tum_file(file);
}

std::vector<std::string> table_seeds() {
  return {"iLog\r\ntime_s,gx,gy,gz,ax,ay,az,note\r\n# none\r\n1.5,0,0,0,0,0,9.8,\"a\r\n\"\"b\"\r\n",
          "a\xef\xbb\xbfTime_s;qx;qy;qz;qw\n1700000000500;0;0;0,6;0,8\n",
          "t\xff\xfet\0\n\0007\0\n\0"s,
          "i#timestamp [ns],wx,wy,wz,ax,ay,az\n5,0,0,0,0,0,9\n6,0",
          "t2011-09-26 13:02:25.96\n",
          "p# t x y z\n1.5 2 3 4 0 0 0 1\n1,2,3,4,0,0,0,1\n"};
}

void run_yaml(std::string_view input) { yaml_text(parse_yaml(read_text_file(file_holding(input)), "input")); }

std::vector<std::string> yaml_seeds() {
  return {read_file_bytes("campaigns/latency.yaml"),
          "---\na: &a {b: [1, 'c', null]}\nd:\n- {<<: *a, e: \"\\n\"}\n- |\n x\n"};
}

std::vector<std::string> image_seeds() {
  return {"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1\0\0\0\1"s,
          "\xff\xd8\xff\xe0\0\2\xff\xc0\0\x11\x08\0\1\0\1"s,
          "MM\0*\0\0\0\x08\0\2\1\0\0\3\0\0\0\1\0\1\0\0\1\1\0\4\0\0\0\1\0\0\0\1"s,
          "RIFF0000WEBPVP8L0000/\0\0\0\0"s,
          ByteWriter().raw("BM000000000000").put(40, 1, -1).bytes(),
          "P5 # note\n1 1\n255\n"};
}

std::vector<std::string> las_seeds() { return {small_las()}; }

std::vector<std::string> xyz_seeds() {
  return {"1\n1.5 2 3 4\n", "//Id;Northing (m);Easting;Z\n7;5403000,5;512000;3\n"};
}

std::vector<std::string> bin_seeds() { return {std::string(240, 'A')}; }

std::vector<std::string> sdf_seeds() {
  return {R"(<?xml version="1.0"?><sdf><world><include><uri>model://ground_plane</uri></include>
<frame name="f"><pose degrees="true">1 0 0 0 0 90</pose></frame>
<model name="m" placement_frame="l"><pose relative_to="f"/><link name="l"><collision><geometry><box><size>1 2 3</size></box>
<capsule/><polyline><point>0 0</point><point>2 0</point><point>1 1</point><point>2 2</point><point>0 2</point></polyline>
</geometry></collision></link></model><state><model name="m"><scale>1 1 2</scale></model></state></world></sdf>)"};
}

std::vector<std::string> octomap_seeds() { return {"# Octomap OcTree binary file\nres 0.1\ndata\n\x0e\x80\x99\x02"}; }

}  // namespace

std::vector<FuzzTarget> file_targets() {
  return {{"pcd", run_pcd, pcd_seeds},
          {"ply", run_ply, ply_seeds},
          {"las", [](std::string_view input) { read_las_file(file_holding(input)); }, las_seeds},
          {"xyz", [](std::string_view input) { read_xyz_file(file_holding(input)); }, xyz_seeds},
          {"bin", [](std::string_view input) { read_float_rows_file(file_holding(input)); }, bin_seeds},
          {"sdf", [](std::string_view input) { read_sdf_world(file_holding(input), {}); }, sdf_seeds},
          {"table", run_table, table_seeds},
          {"yaml", run_yaml, yaml_seeds},
          {"image", [](std::string_view input) { read_image_file(file_holding(input)); }, image_seeds},
          {"octomap", [](std::string_view input) { read_octomap_cubes(file_holding(input)); }, octomap_seeds}};
}

}  // namespace myotis
