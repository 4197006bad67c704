#include "myotis/io/child_process.h"
#include "myotis/io/text_file.h"
#include "myotis/processes/firmware/private_network.h"
#include "myotis/processes/firmware/sitl_parameters.h"
#include "tests/io/scratch_folder.h"
#include "tests/links/network_namespace.h"

namespace myotis {
namespace {

TEST(PrivateNetwork, HasOnlyItsOwnLoopbackWhereItsSocketsAreHeard) {
  if (!NetworkNamespace::permitted()) GTEST_SKIP() << "needs the right to make network namespaces";
  const ScratchFolder folder;
  const PrivateNetwork one({9002}), another({9002});
  ChildProcess inside(one.enclose({"bash", "-c", "echo hello > /dev/udp/127.0.0.1/9002 && ip -brief link"}),
                      folder / "output");
  ASSERT_TRUE(inside.succeeds()) << read_file_bytes(folder / "output");
  const std::string interfaces = read_file_bytes(folder / "output");
  EXPECT_THAT(interfaces, testing::StartsWith("lo "));
  EXPECT_EQ(interfaces.find(",UP"), interfaces.rfind(",UP")) << interfaces;
  ASSERT_TRUE(one.socket(0).wait(std::chrono::seconds(10)));
  EXPECT_EQ(one.socket(0).receive().value().bytes.size(), 6U);
  EXPECT_FALSE(another.socket(0).receive());
}

TEST(SitlParameters, TheUsersOverruleTheAdvisedOnesButNotTheSimulatedBoard) {
  Scenario scenario;
  scenario.processes.autopilot = ProcessSettings::AutopilotKind::kArduPilot;
  scenario.processes.parameters = {
      {"GUID_TIMEOUT", 3}, {"ATC_RAT_RLL_P", 0.2}, {"SYSID_THISMAV", 7}, {"FRAME_CLASS", 2}, {"INS_ACCOFFS_X", 0.4}};
  const Parameters parameters = sitl_parameters(scenario);
  EXPECT_THAT(parameters, testing::IsSupersetOf(Parameters{{"GUID_TIMEOUT", 3},
                                                           {"GUID_OPTIONS", 8},
                                                           {"ATC_RAT_RLL_P", 0.2},
                                                           {"SYSID_THISMAV", 7},
                                                           {"SYSID_MYGCS", 7},
                                                           {"FRAME_CLASS", 1}}));
  EXPECT_FALSE(parameters.contains("INS_ACCOFFS_X"));
}

}  // namespace
}  // namespace myotis
