#include "myotis/io/run_claim.h"

#include "myotis/io/input_guard.h"
#include "myotis/io/output_file.h"
#include "myotis/io/text_file.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::HasSubstr;

std::string complaint_of_claim(const std::filesystem::path& folder) {
  return complaint_of([&] { const FileLock claim = claim_run_folder(folder, true, {"red"}); });
}

TEST(RunClaim, NoInputIsReplacedOrRemovedUnderAnyName) {
  for (const std::string name : {"run/artifacts.csv", "run/red/map.ply", "run/old/map.bt"}) {
    const ScratchFolder folder;
    for (const char* earlier : {"run/summary.json", "run/old/truth.tum", "run/old/events.csv"})
      folder.write(earlier, "");
    create_symlink(folder.write(name, "mine"), folder / "link");
    const InputGuard inputs;
    read_text_file(folder / "link");
    EXPECT_THAT(complaint_of_claim(folder / "run/."), HasSubstr("is an input")) << name;
    EXPECT_THAT(complaint_of([&] { write_whole_file(folder / name, ""); }), HasSubstr("is an input"));
    EXPECT_THAT(complaint_of([&] { InputGuard::check(folder / "run"); }), HasSubstr("holds an input"));
    EXPECT_EQ(read_file_bytes(folder / name), "mine");
    EXPECT_TRUE(exists(folder / "run/summary.json"));
  }
}

TEST(RunClaim, InputsOfOtherNamesMayShareTheFolder) {
  const ScratchFolder folder;
  const InputGuard inputs;
  read_text_file(folder.write("worlds/map.ply", "mine"));
  EXPECT_EQ(complaint_of_claim(folder / ""), "no complaint");
}

TEST(RunClaim, KeepsASecondRunOutWhileItIsHeld) {
  const ScratchFolder folder;
  std::optional<FileLock> first(claim_run_folder(folder / "run", false, {}));
  EXPECT_THAT(complaint_of_claim(folder / "run"), HasSubstr("another run is writing here"));
  first.reset();
  EXPECT_EQ(complaint_of_claim(folder / "run"), "no complaint");
}

}  // namespace
}  // namespace myotis
