#include "myotis/io/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>

#include "myotis/io/recording/bag/mcap_writer.h"
#include "myotis/io/recording/ros/encode_messages.h"
#include "myotis/io/text_file.h"
#include "tests/io/capped_process.h"

namespace myotis {
namespace {

TEST(OutputFile, AFullDiskIsAnErrorAndLeavesTheOldFile) {
  const ScratchFolder folder;
  const std::filesystem::path file = folder.write("a.csv", "old");
  for (const std::size_t size : {11, 100'000}) {
    EXPECT_THAT(failure_on_full_disk(10, [&] { write_whole_file(file, std::string(size, 'x')); }),
                testing::StartsWith("cannot write " + file.string()));
    EXPECT_EQ(read_file_bytes(file), "old");
    EXPECT_FALSE(exists(folder / "a.csv.part"));
  }
}

TEST(OutputFile, APipeOrALinkIsWrittenThroughAndStays) {
  const ScratchFolder folder;
  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  const int pipe = open((folder / "pipe").c_str(), O_RDONLY | O_NONBLOCK);
  write_whole_file(folder / "pipe", "new");
  std::array<char, 8> received{};
  EXPECT_EQ(read(pipe, received.data(), received.size()), 3);
  close(pipe);
  create_symlink(folder.write("target", "old"), folder / "link");
  write_whole_file(folder / "link", "new");
  EXPECT_EQ(read_file_bytes(folder / "target"), "new");
}

TEST(McapWriter, ADiskThatFillsAtAnyPointIsAnError) {
  const ScratchFolder folder;
  const auto record = [&] {
    McapWriter writer(folder / "a.mcap");
    writer.write({"/note", "std_msgs/String"}, time_at(1), encode_string("text"));
    writer.close();
  };
  record();
  for (std::size_t left = file_size(folder / "a.mcap") - 1; left > 7; left -= 7) {
    EXPECT_THAT(failure_on_full_disk(left, record), testing::HasSubstr("cannot write")) << left;
  }
}

}  // namespace
}  // namespace myotis
