#include "myotis/scenario/firmware_keys.h"

#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

class FirmwareKeys : public testing::Test {
 protected:
  ProcessSettings read(const std::string& yaml) const {
    ProcessSettings settings;
    KeyReader::read_map(parse_yaml(yaml, "mine.yaml"), "",
                        [&](KeyReader& keys) { read_firmware_keys(keys, folder_ / "", settings); });
    return settings;
  }

  auto parameters_in(const std::string& text) const {
    folder_.write("x500.param", text);
    return read("parameters: x500.param").parameters;
  }

  ScratchFolder folder_;
};

TEST_F(FirmwareKeys, ParametersAreReadAsEachGroundStationSavesThem) {
  for (const std::string text : {"# Onboard parameters\n1\t1\tA_B\t0.25\t9\n1\t1\tC1\t-1\t6\n",
                                 "A_B,0.25\r\nC1,-1 # off\r\n", "A_B      0.250000\n\nC1       -1.000000"}) {
    EXPECT_THAT(parameters_in(text), testing::ElementsAre(testing::Pair("A_B", 0.25), testing::Pair("C1", -1)));
  }
}

TEST_F(FirmwareKeys, ALineThatIsNoParameterIsNamed) {
  for (const std::string line : {"A_B", "A_B,0,25", "A_B,nan", "A;reboot 1", "SEVENTEEN_LETTERS 1"}) {
    EXPECT_THAT(complaint_of([&] { parameters_in("C1,1\n" + line); }),
                testing::HasSubstr("x500.param:2: is no parameter"));
  }
  EXPECT_THAT(complaint_of([&] { parameters_in("# nothing\n"); }), testing::HasSubstr("holds no parameter"));
}

TEST_F(FirmwareKeys, TheFirmwareMustBeAProgram) {
  const std::filesystem::path program = folder_.write("px4", "");
  EXPECT_THAT(complaint_of([&] { read("firmware: px4"); }), testing::HasSubstr("px4 is no program"));
  permissions(program, std::filesystem::perms::owner_all);
  EXPECT_EQ(read("firmware: px4").firmware, program);
}

}  // namespace
}  // namespace myotis
