#include "myotis/io/csv_file.h"
#include "myotis/io/geometry/pcd_file.h"
#include "myotis/io/geometry/ply_file.h"
#include "myotis/io/recording/time_series_files.h"
#include "myotis/io/text_file.h"
#include "myotis/io/yaml/yaml_value.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

std::string with_replaced(std::string_view text, char letter, std::string_view by) {
  std::string result;
  for (const char given : text) result += given == letter ? by : std::string_view(&given, 1);
  return result;
}

/// ASCII text as editors, shells and spreadsheets save it.
std::vector<std::string> saved_forms(const std::string& text) {
  std::string utf16 = "\xff\xfe";
  for (const char letter : with_replaced(text, '\n', "\r\n")) utf16 += {letter, '\0'};
  std::string capitals = text;
  for (char& letter : capitals) letter = static_cast<char>(std::toupper(letter));
  return {text,     "\xef\xbb\xbf" + text,           utf16,
          capitals, with_replaced(text, '\n', "\r"), with_replaced(text, '\n', " \r\n\r\n")};
}

TEST(TextFile, ReadsWhatOtherSystemsSave) {
  const ScratchFolder folder;
  for (const std::string& bytes : {"a\r\n\xc3\xa9\r"s,
                                   "\xef\xbb\xbf"
                                   "a\r\xef\xbb\xbf\xc3\xa9\n"s,
                                   "\xff\xfe"
                                   "a\0\r\0\n\0\xe9\0\n\0"s,
                                   "\xfe\xff\0a\0\n\0\xe9\0\n"s, "a\0\n\0\xe9\0\n\0"s}) {
    EXPECT_EQ(read_text_file(folder.write("é (copy 2)/text", bytes)), "a\n\xc3\xa9\n");
  }
  EXPECT_EQ(read_text_file(folder.write("text", "\xff\xfe\x3e\xd8\x87\xdd")), "🦇\n");
  EXPECT_THAT(complaint_of([&] { read_text_file(folder.write("text", "abc\0"s)); }), HasSubstr("not a text file"));
}

TEST(TextFile, ExplainsPathsThatWorkOnWindows) {
  const ScratchFolder folder;
  folder.write("Tiles/höhle.txt", "");
  EXPECT_THAT(complaint_of([&] { read_text_file(folder / "tiles/höhle.TXT"); }), testing::EndsWith("Tiles/höhle.txt"));
  EXPECT_THAT(complaint_of([&] { read_text_file(folder / "Tiles/h\xf6hle.txt"); }), HasSubstr("is not UTF-8"));
  EXPECT_THAT(complaint_of([&] { read_text_file(folder / "Tiles/é.txt"); }), HasSubstr("correct the path"));
}

TEST(YamlText, TakesNoBreakSpacesAndExplainsOtherSlips) {
  EXPECT_EQ(yaml_text(parse_yaml("a:\xc2\xa0\n\xc2\xa0\xc2\xa0k:\xc2\xa0v", "f")), "a:\n  k: v\n");
  const auto complaint = [](const std::string& text) { return complaint_of([&] { parse_yaml(text, "f"); }); };
  EXPECT_THAT(complaint("a:\n\tb: 1\n"), HasSubstr("not tabs"));
  EXPECT_THAT(complaint("```yaml\na: 1\n```\n"), HasSubstr("remove the lines of ```"));
  EXPECT_THAT(complaint("a: 1\nb: \"C:\\worlds\"\n"), testing::AllOf(HasSubstr("f:2:"), HasSubstr("paths with /")));
}

TEST(CsvFile, ReadsWhatSpreadsheetsSave) {
  const ScratchFolder folder;
  for (const char* text : {"name,x\n\"a;\"\"b\",-1.5\n", "Tiles\n\nX; Name \n;\n-1,5;\"a;\"\"b\"\n\n",
                           "# name,x,note\n#####\n#old,2\na;\"b, \"-1,5\",\"two\nlines\"\n",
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
  const std::vector<std::pair<std::string, std::string>> cases{
      {"x,yaw\n1,5,2,5\n", "a.csv:2: 4 cells"},
      {"x;yaw\n1.200;2\n3;2,5\n", "a.csv:3: '1.200' has a decimal point and '2,5' a decimal comma"},
      {"x,yaw\n\"1,200\",2\n", "a.csv:2: the comma in '1,200' may mark decimals or thousands"},
      {"x;yaw\n1,200;2\n", "no complaint"},
      {"x,yaw\n\nnan,2\n", "a.csv:3: x is 'nan'"},
      {"x,yaw\n#DIV/0!,2\n1,2\n", "a.csv:2: x is '#DIV/0!'"},
      {"x;yaw\n#NV;2\n1;2\n", "a.csv:2: x is '#NV'"},
      {"x,yaw\n#####,2\n1,2\n", "a.csv:2: x is '#####'"},
      {"x,yaw\n1,\"2\n3,4\n", "a.csv:2: a quote opens here"},
      {"name,x,yaw\na,1,2\nTotal,1,2\n", "a.csv:3: this is a row of totals"},
      {"```csv\nx,yaw\n1,2\n```\n", "no complaint"},
      {"1,2\n", "start the file with x,yaw"},
      {"x,yaw,X\n", "'x' is named twice"},
      {"Title\nx,yow\n", "a.csv:2: unknown column 'yow'; did you mean 'yaw'?"},
      {"x,yaw,heading\n", "a.csv:1: unknown column 'heading'; did you mean 'heading_deg'?"}};
  for (const auto& test : cases) {
    const std::filesystem::path file = folder.write("a.csv", test.first);
    EXPECT_THAT(complaint_of([&] {
                  read_csv_file(file, {"x", "yaw"}, {"heading_deg"}).at(0).number("x", 1e4);
                }),
                HasSubstr(test.second));
  }
}

TEST(TimeSeries, ReadAlikeHoweverTheyWereSaved) {
  const ScratchFolder folder;
  for (const std::string& text : saved_forms("time in seconds\n0.5\n1e1\n")) {
    EXPECT_THAT(read_times_file(folder.write("times.txt", text)), ElementsAre(time_at(0.5), time_at(10)));
  }
  for (const char* line : {"1.5 2 3 4 0 0 0 1", "1.5,2,3,4,0,0,0,1", "1,5;2;3;4;0;0;0;1", "1,5\t2\t3\t4\t0\t0\t0\t1"}) {
    const TimedPose pose = read_tum_file(folder.write("a.tum", "Mocap\nt x y z qx qy qz qw\n"s + line)).at(0);
    EXPECT_EQ(pose.time, time_at(1.5));
    EXPECT_EQ(pose.T_world_body.translation(), Vec3(2, 3, 4));
  }
  for (const std::string& text : saved_forms("Log\ntime_s;qx;qy;qz;qw\n1,5;0;0;0,6;0,8\n")) {
    Warnings warnings;
    const Track<LoggedImu> track = open_attitude_csv(folder.write("attitude.csv", text), warnings);
    EXPECT_EQ(track.count, 1);
    EXPECT_TRUE(track.open()().value().attitude.value().isApprox(Quat(0.8, 0, 0, 0.6)));
  }
  for (const char* text : {"0\n#N/A\n", "0\n7,25\n", "0\nTotal\n"}) {
    EXPECT_THAT(complaint_of([&] { read_times_file(folder.write("t", text)); }), HasSubstr("t:2: cannot read"));
  }
}

TEST(TextCloud, ReadsAlikeHoweverItWasSaved) {
  const ScratchFolder folder;
  const std::string pcd = "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 1\nDATA ascii\n";
  const std::string ply =
      "ply\nformat ascii 1.0\ncomment binary_big_endian\nelement vertex 1\nproperty float x\nproperty float y\n"
      "property float z\nend_header\n";
  for (const char* point : {"1.5 2 3\n", "1,5\t2\t3\n"}) {
    for (const std::string& text : saved_forms(pcd + point)) {
      EXPECT_THAT(read_pcd_file(folder.write("a.pcd", text)).positions, ElementsAre(Vec3f(1.5, 2, 3)));
    }
    for (const std::string& text : saved_forms(ply + point)) {
      EXPECT_THAT(read_ply_file(folder.write("a.ply", text)).vertices, ElementsAre(Vec3f(1.5, 2, 3)));
    }
  }
  const auto complaint = [&](const std::string& text) {
    return complaint_of([&] { read_pcd_file(folder.write("a.pcd", text)); });
  };
  EXPECT_THAT(complaint(pcd + "\n1 n/a 3\n"), HasSubstr("a.pcd:7: 'n/a' is not a number"));
  EXPECT_THAT(complaint(pcd + "7 1 2 3\n"), HasSubstr("a.pcd:6: holds more numbers"));
  EXPECT_THAT(complaint_of([&] { read_ply_file(folder.write("a.ply", "ply\nelement\u00a0vertex 1\n")); }),
              HasSubstr("a.ply:2: the header's line starts with an invisible"));
}

}  // namespace
}  // namespace myotis
