#include <gmock/gmock.h>

#include "tests/links/cyclone_peer.h"
#include "tests/links/eventually.h"
#include "tests/links/network_namespace.h"
#include "tests/links/ros_settings.h"

namespace myotis {
namespace {

const std::string kUavAddress = "192.0.2.1";
const std::string kLaptopAddress = "192.0.2.2";

/// A UAV's computer and a laptop. The parameter says whether the UAV's `lo` has multicast.
class RosDiscovery : public testing::TestWithParam<bool> {
 protected:
  void SetUp() override {
    if (!NetworkNamespace::permitted()) GTEST_SKIP() << "may not make network namespaces; try it under 'unshare -r'";
    uav_.emplace().ip(GetParam() ? "link set lo multicast on" : "link set lo multicast off");
    laptop_.emplace();
  }

  void connect_the_laptop() const { uav_->connect("wlan0", kUavAddress + "/24", *laptop_, kLaptopAddress + "/24"); }

  void start_peer(const NetworkNamespace& host, const std::string& name, const RmwSetup& setup, int domain = 0) {
    host.inside([&] { peers_.try_emplace(name, setup, domain, name); });
  }

  void start_localhost_drivers(int domain = 0) {
    start_peer(*uav_, "humble", RmwSetup::humble_localhost_only(), domain);
    start_peer(*uav_, "jazzy", RmwSetup::jazzy_localhost(), domain);
  }

  void start_myotis(const std::string& keys_yaml, const Variables& variables = {}) {
    uav_->inside([&] { node_.emplace(ros_network_of(keys_yaml, variables), Duration()); });
  }

  /// Whether a message of many fragments passes each way.
  bool exchanges_with(const std::string& name) {
    const std::string cdr = std::string("\0\1\0\0", 4) + std::string(100'000, name[0]);
    const CyclonePeer& peer = peers_.at(name);
    const RosReader reader(*node_, "/" + name + "/out", kRosPointCloud2, 1);
    const RosWriter writer(*node_, "/" + name + "/in", kRosPointCloud2, 1);
    bool heard = false;
    bool was_heard = false;
    int tries = 0;
    return works_eventually([&] {
      if (tries++ % 20 == 0) {
        peer.write(cdr);
        writer.write(cdr);
      }
      heard = heard || reader.take() == cdr;
      was_heard = was_heard || peer.take() == cdr;
      return heard && was_heard;
    });
  }

  void expect_exchanges(const std::vector<std::string>& names) {
    for (const std::string& name : names) EXPECT_TRUE(exchanges_with(name)) << name;
  }

  std::optional<NetworkNamespace> uav_;
  std::optional<NetworkNamespace> laptop_;
  std::optional<NetworkNamespace> lidar_;
  std::map<std::string, CyclonePeer> peers_;
  std::optional<RosNode> node_;
};

TEST_P(RosDiscovery, ByDefaultItFindsLocalNodesAndSendsNothingToTheNetwork) {
  connect_the_laptop();
  start_localhost_drivers();
  start_myotis("{}");
  start_peer(*laptop_, "stranger", RmwSetup::jazzy_subnet());
  expect_exchanges({"humble", "jazzy"});
  start_peer(*uav_, "late_humble", RmwSetup::humble_localhost_only());
  start_peer(*uav_, "late_jazzy", RmwSetup::jazzy_localhost());
  expect_exchanges({"late_humble", "late_jazzy"});
  EXPECT_FALSE(laptop_->has_received());

  start_peer(*uav_, "subnet", RmwSetup::jazzy_subnet());
  expect_exchanges({"subnet"});
  EXPECT_TRUE(works_eventually([&] { return laptop_->has_received(); })) << "that node's multicast";
}

TEST_P(RosDiscovery, ItFindsLocalNodesOnAMachineWithoutANetwork) {
  start_localhost_drivers();
  start_myotis("{}", {{"ROS_AUTOMATIC_DISCOVERY_RANGE", "SUBNET"}, {"ROS_STATIC_PEERS", kLaptopAddress}});
  expect_exchanges({"humble", "jazzy"});
}

TEST_P(RosDiscovery, TheSubnetAddsEveryRvizToTheLocalDrivers) {
  connect_the_laptop();
  start_localhost_drivers(42);
  start_peer(*uav_, "plain_humble", RmwSetup::humble(), 42);
  start_peer(*laptop_, "humble_rviz", RmwSetup::humble(), 42);
  start_peer(*laptop_, "jazzy_rviz", RmwSetup::jazzy_subnet(), 42);
  start_myotis("{}", {{"ROS_DOMAIN_ID", "42"}, {"ROS_AUTOMATIC_DISCOVERY_RANGE", "SUBNET"}});
  expect_exchanges({"humble", "jazzy", "plain_humble", "humble_rviz", "jazzy_rviz"});
}

TEST_P(RosDiscovery, ANamedInterfaceReachesAnRvizWhateverTheDriversRange) {
  // The interface that Cyclone would pick leads to a LiDAR.
  uav_->connect("eth0", "198.51.100.1/24", lidar_.emplace(), "198.51.100.2/24");
  connect_the_laptop();
  start_localhost_drivers();
  start_peer(*laptop_, "rviz", RmwSetup::humble());
  start_myotis("{interface: wlan0}", {{"ROS_LOCALHOST_ONLY", "1"}});
  expect_exchanges({"humble", "jazzy", "rviz"});
  EXPECT_FALSE(lidar_->has_received());
}

TEST_P(RosDiscovery, AStaticPeerIsFoundWithoutMulticast) {
  connect_the_laptop();
  uav_->ip("link set wlan0 multicast off");
  start_localhost_drivers();
  start_peer(*laptop_, "rviz", RmwSetup::jazzy_localhost());
  start_myotis("{}", {{"ROS_STATIC_PEERS", kLaptopAddress}});
  expect_exchanges({"humble", "jazzy", "rviz"});
  start_myotis(fmt::format("{{interface: {}, peers: [{}]}}", kUavAddress, kLaptopAddress));
  expect_exchanges({"humble", "jazzy", "rviz"});
}

TEST_P(RosDiscovery, AnRvizMayNameTheUavAsItsStaticPeer) {
  connect_the_laptop();
  start_myotis("{}");
  start_peer(*laptop_, "rviz", RmwSetup::jazzy_localhost(kUavAddress));
  expect_exchanges({"rviz"});
}

TEST_P(RosDiscovery, DriversOnLoopbackOutlastTheNetwork) {
  connect_the_laptop();
  start_peer(*uav_, "humble", RmwSetup::humble_localhost_only());
  start_peer(*laptop_, "rviz", RmwSetup::humble());
  start_myotis("{discovery: subnet}");
  expect_exchanges({"humble", "rviz"});
  peers_.erase("rviz");
  uav_->ip("address flush dev wlan0");
  start_peer(*uav_, "restarted", RmwSetup::humble_localhost_only());
  expect_exchanges({"humble", "restarted"});
}

TEST_P(RosDiscovery, WithAStaticPeerItGoesOnAndEndsAfterLosingItsAddress) {
  connect_the_laptop();
  start_peer(*uav_, "humble", RmwSetup::humble_localhost_only());
  start_myotis(fmt::format("{{peers: [{}]}}", kLaptopAddress));
  expect_exchanges({"humble"});
  uav_->ip("address flush dev wlan0");
  expect_exchanges({"humble"});

  const std::future<void> ending = std::async(std::launch::async, [&] { node_.reset(); });
  EXPECT_EQ(ending.wait_for(std::chrono::minutes(1)), std::future_status::ready);
  // A node that hangs is freed by this.
  uav_->ip(fmt::format("address add {}/24 dev wlan0", kUavAddress));
}

// As `simulate --processes` sets up its own node and those of its UAVs.
TEST_P(RosDiscovery, OnLoopbackAloneNothingLeavesWhateverTheVariablesSay) {
  connect_the_laptop();
  const PrivateRosDomain domain;
  const RosNetwork network = domain.network();
  std::optional<RosNode> simulator;
  uav_->inside([&] { simulator.emplace(network, Duration()); });
  start_myotis(
      fmt::format("{{domain: {}, interface: {}}}", network.domain, network.interface),
      {{"ROS_DOMAIN_ID", "1"}, {"ROS_AUTOMATIC_DISCOVERY_RANGE", "SUBNET"}, {"ROS_STATIC_PEERS", kLaptopAddress}});
  start_peer(*uav_, "humble", RmwSetup::humble_localhost_only(), network.domain);
  expect_exchanges({"humble"});
  const RosWriter sensor(*simulator, "/points", kRosPointCloud2, 1);
  const RosReader reader(*node_, "/points", kRosPointCloud2, 1);
  EXPECT_TRUE(works_eventually([&] { return reader.publishers() == 1; }));
  EXPECT_FALSE(laptop_->has_received());
}

INSTANTIATE_TEST_SUITE_P(Lo, RosDiscovery, testing::Bool(), [](const testing::TestParamInfo<bool>& lo) {
  return lo.param ? "WithMulticast" : "WithoutMulticast";
});

}  // namespace
}  // namespace myotis
