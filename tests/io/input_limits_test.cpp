#include "myotis/io/input_limits.h"

#include <fmt/format.h>
#include <sqlite3.h>
#include <sys/stat.h>

#include "myotis/io/csv_file.h"
#include "myotis/io/geometry/pcd_file.h"
#include "myotis/io/geometry/ply_file.h"
#include "myotis/io/image_file.h"
#include "myotis/io/recording/bag/bag_file.h"
#include "myotis/io/recording/bag/byte_writer.h"
#include "myotis/io/recording/bag/mcap_op.h"
#include "myotis/io/recording/time_series_files.h"
#include "myotis/io/text_file.h"
#include "myotis/io/yaml/yaml_value.h"
#include "tests/io/capped_process.h"

namespace myotis {
namespace {

using namespace std::string_literals;

void open_as_recording(const std::filesystem::path& file) {
  Warnings warnings;
  open_recording(file, {}, warnings);
}

/// An MCAP chunk that unpacks to `mebibytes` of one byte, and then fails its checksum.
std::string swelling_chunk(std::size_t mebibytes) {
  const std::string zstd = std::string(kZstdMagic) + "\0\x38"s + repeated("\2\0\x10x"s, 8 * mebibytes);
  ByteWriter body;
  body.put(0UL, 0UL, 0UL, 1U).counted("zstd").put(std::uint64_t{zstd.size()}).raw(zstd);
  return ByteWriter().put(McapOp::kChunk, std::uint64_t{body.bytes().size()}).raw(body.bytes()).bytes();
}

TEST(InputLimits, PipesDevicesAndHugeFilesAreNotRead) {
  const ScratchFolder folder;
  const std::filesystem::path pipe = folder / "pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  const std::filesystem::path huge = folder.write("huge", "");
  resize_file(huge, kMaxFileBytes + 1);
  const std::vector<std::function<void(const std::filesystem::path&)>> readers{
      read_text_file, [](const auto& file) { read_pcd_file(file); }, [](const auto& file) { read_ply_file(file); },
      read_image_file, read_tum_file};
  for (const auto& read : readers) {
    expect_quick_refusal([&] { read(pipe); }, "a pipe, a socket or a device");
    expect_quick_refusal([&] { read("/dev/zero"); }, "a pipe, a socket or a device");
    expect_quick_refusal([&] { read(huge); }, "MiB, the limit");
  }
  expect_quick_refusal([&] { open_as_recording(pipe); }, "a pipe, a socket or a device");
  Warnings warnings;
  expect_quick_refusal([&] { open_imu_csv(huge, warnings); }, "not a text file");
}

TEST(InputLimits, Yaml) {
  std::string laughs = "a0: &a0 [x, x]\n";
  for (int i = 1; i < 28; ++i) laughs += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
  std::string chain = "a0: &a0 [x]\n";
  for (int i = 1; i < 40; ++i) chain += fmt::format("a{0}: &a{0} [*a{1}]\n", i, i - 1);
  std::string keys;
  for (std::size_t i = 0; i <= kMaxKeysInGroup; ++i) keys += fmt::format("k{}: 1\n", i);
  const std::vector<std::pair<std::string, std::string>> cases{
      {laughs, "over 200000 values"},
      {"a: &a " + std::string(100'000, 'x') + "\nb:\n" + repeated("- *a\n", 9000), "or 64 MiB"},
      {std::string(kMaxTextFileBytes, '['), "over 200000 values"},
      {std::string(100'000, '['), "nested over 30 deep"},
      {repeated("- ", 100'000), "nested over 30 deep"},
      {chain, "nested over 30 deep"},
      {"a: &a [*a]", "within its own anchor"},
      {repeated("- 1\n", kMaxListItems + 1), "f:10001: over 10000 items"},
      {keys, "f:1001: over 1000 keys"},
      {",", "not valid YAML"}};
  for (const auto& test : cases) expect_quick_refusal([&] { parse_yaml(test.first, "f"); }, test.second);
  YamlValue root;
  expect_quick_refusal([&] { apply_override(root, repeated("a.", 60'000) + "a=1", "f"); }, "nested over 30 deep");
  EXPECT_EQ(parse_yaml(repeated("- {min: [0, 0, 0], max: [1, 1, 1]}\n", kMaxListItems), "f").items.size(),
            kMaxListItems);
}

TEST(InputLimits, Tables) {
  const ScratchFolder folder;
  const auto read = [&](const std::string& rows) { read_csv_file(folder.write("a.csv", "x\n" + rows), {"x"}); };
  expect_quick_refusal([&] { read(repeated("1\n", kMaxListItems + 1)); }, "over 10000 rows");
  expect_quick_refusal([&] { read(std::string(kMaxLineBytes + 1, '1')); }, "a.csv:2: the line is longer than 1 MiB");
  expect_quick_refusal([&] { read(repeated("1,", 100'000)); }, "cells under 1 column");
  expect_quick_refusal([&] { read(std::string(5000, ',') + "1"); }, "cells under 1 column");
}

TEST(InputLimits, AnImuLogIsReadAsItIsNeeded) {
  const ScratchFolder folder;
  const std::string start = "time_s,gx,gy,gz,ax,ay,az\n" + repeated("1,0,0,0,0,0,9\n", 10'000);
  Warnings warnings;
  const Track<LoggedImu> imu = open_imu_csv(folder.write("imu.csv", start + "2,0,0,0,0,0,9\n"), warnings);
  const Stream<LoggedImu> rows = imu.open();
  folder.write("imu.csv", start + "3,0,0,0,0,0,9\n");
  for (std::size_t i = 1; i < imu.count; ++i) rows();
  EXPECT_EQ(rows().value().stamp, time_at(3));
}

TEST(InputLimits, Clouds) {
  const ScratchFolder folder;
  const auto pcd = [&](const std::string& rest) {
    read_pcd_file(folder.write("a.pcd", "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\n" + rest));
  };
  expect_quick_refusal([&] { pcd("POINTS 50000001\nDATA binary\n"); }, "over the limit of 50000000");
  expect_quick_refusal([&] { pcd("POINTS 50000000\nDATA binary\n"); }, "less data than its header says");
  expect_quick_refusal([&] { pcd("POINTS 1\nDATA binary_compressed\n\1\0\0\0\xff\xff\xff\xffx"s); }, "over 2048 MiB");
  expect_quick_refusal([&] { pcd("POINTS 1\nDATA binary_compressed\n\1\0\0\0\xff\xff\xff\x7fx"s); }, "damaged");
  expect_quick_refusal([&] { pcd(repeated("# note\n", 200'000)); }, "no end within 1 MiB");
  const std::string face = "ply\nelement face 1\nproperty list uint int vertex_indices\nend_header\n4000000000 0";
  expect_quick_refusal([&] { read_ply_file(folder.write("a.ply", face)); }, "over 50000000 triangles");
}

TEST(InputLimits, Images) {
  const ScratchFolder folder;
  const auto tiff_side = [](std::uint16_t tag, unsigned pixels) {
    return ByteWriter().put(tag, std::uint16_t{4}, 1U, pixels).bytes();
  };
  for (const std::string& header :
       {"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x40\0\0\0\x20\0"s,
        "\xff\xd8\xff\xe1\0\x0b\xff\xc0\0\x11\x08\0\1\0\1\xff\xc2\0\x11\x08\x20\0\x40\0"s,
        "II*\0\x08\0\0\0\2\0"s + tiff_side(256, 16384) + tiff_side(257, 8192),
        "RIFF0000WEBPVP8X00000000\xff\x3f\0\xff\x1f\0"s, "RIFF0000WEBPVP8L0000/\xff\xff\xff\x07"s,
        ByteWriter().raw("BM000000000000").put(40, 16384, -8192).bytes(), "P6 # 1 1\n16384\n8192\n255\n"s}) {
    expect_quick_refusal([&] { read_image_file(folder.write("a", header)); }, "is 16384x8192, which is over 120");
  }
}

TEST(InputLimits, ABagThatUnpacksToTooMuch) {
  const ScratchFolder folder;
  for (const std::string& chunks : {swelling_chunk(4000), repeated(swelling_chunk(10), 200)}) {
    expect_quick_refusal([&] { open_as_recording(folder.write("a.mcap", std::string(kMcapMagic) + chunks)); },
                         "a.mcap: unpacks to 256 MiB at once, or to over 1000 times its size");
  }
}

TEST(InputLimits, ADatabaseThatComputesItsMessagesForEver) {
  const ScratchFolder folder;
  sqlite3* database = nullptr;
  sqlite3_open((folder / "a.db3").c_str(), &database);
  EXPECT_EQ(sqlite3_exec(database,
                         "CREATE TABLE topics (id, name, type, serialization_format);"
                         "INSERT INTO topics VALUES (1, '/points', 'sensor_msgs/msg/PointCloud2', 'cdr');"
                         "CREATE VIEW messages AS WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n) "
                         "SELECT id, 1 AS topic_id, id AS timestamp, '' AS data FROM n",
                         nullptr, nullptr, nullptr),
            SQLITE_OK);
  sqlite3_close(database);
  expect_quick_refusal([&] { open_as_recording(folder / "a.db3"); }, "no ROS 2 bag");
}

}  // namespace
}  // namespace myotis
