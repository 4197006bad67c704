#include "tests/io/scratch_folder.h"
#include "tests/links/ros_settings.h"

namespace myotis {
namespace {

constexpr RosNetwork::Range kLocalhostRange = RosNetwork::Range::kLocalhost;
constexpr RosNetwork::Range kSubnetRange = RosNetwork::Range::kSubnet;
const std::string kRangeVariable = "ROS_AUTOMATIC_DISCOVERY_RANGE";

auto is_network(int domain, const std::string& interface, RosNetwork::Range range,
                const std::vector<std::string>& peers = {}) {
  return testing::FieldsAre(domain, interface, range, peers, testing::_);
}

TEST(RosKeys, WithNothingSetItLooksOnThisMachine) {
  EXPECT_THAT(ros_network_of("{}"), is_network(0, "", kLocalhostRange));
  EXPECT_THAT(ros_network_of("{}", {{"ROS_DOMAIN_ID", ""}, {kRangeVariable, ""}, {"ROS_LOCALHOST_ONLY", ""}}),
              is_network(0, "", kLocalhostRange));
}

TEST(RosKeys, TheVariablesMeanWhatTheyDoInRos) {
  const auto with = [](Variables variables) {
    variables.insert({{"ROS_DOMAIN_ID", "42"}, {"ROS_STATIC_PEERS", "laptop; 192.0.2.7;"}});
    return ros_network_of("{}", variables);
  };
  const std::vector<std::string> peers{"laptop", "192.0.2.7"};
  EXPECT_THAT(with({{kRangeVariable, "LOCALHOST"}}), is_network(42, "", kLocalhostRange, peers));
  EXPECT_THAT(with({{kRangeVariable, "SUBNET"}}), is_network(42, "", kSubnetRange, peers));
  EXPECT_THAT(with({{kRangeVariable, "SYSTEM_DEFAULT"}}), is_network(42, "", kSubnetRange));
  EXPECT_THAT(with({{kRangeVariable, "SUBNET"}, {"ROS_LOCALHOST_ONLY", "1"}}), is_network(42, "", kLocalhostRange));
  EXPECT_EQ(with({{"ROS_LOCALHOST_ONLY", "0"}}).range, kSubnetRange);
  EXPECT_EQ(with({{kRangeVariable, "LOCALHOST"}, {"ROS_LOCALHOST_ONLY", "0"}}).range, kLocalhostRange);
  EXPECT_EQ(with({{"ROS_DOMAIN_ID", "010"}}).domain, 8);
}

TEST(RosKeys, TheConfigOverrulesTheVariables) {
  const Variables wide{{"ROS_DOMAIN_ID", "42"}, {kRangeVariable, "SUBNET"}, {"ROS_STATIC_PEERS", "laptop"}};
  EXPECT_THAT(ros_network_of("{domain: 0, interface: lo}", wide), is_network(0, "lo", kLocalhostRange));
  EXPECT_THAT(ros_network_of("{discovery: localhost}", wide), is_network(42, "", kLocalhostRange));
  EXPECT_THAT(ros_network_of("{interface: wlan0, peers: [base]}", wide),
              is_network(42, "wlan0", kLocalhostRange, {"base"}));
  EXPECT_THAT(ros_network_of("{domain: 3}", wide), is_network(3, "", kSubnetRange, {"laptop"}));

  const Variables unusable{{"ROS_DOMAIN_ID", "lab"}, {kRangeVariable, "OFF"}, {"ROS_LOCALHOST_ONLY", "1"}};
  EXPECT_THAT(ros_network_of("{domain: 3, interface: wlan0}", unusable), is_network(3, "wlan0", kSubnetRange));
  EXPECT_THAT(ros_network_of("{domain: 3, discovery: subnet, peers: [base]}", unusable),
              is_network(3, "", kSubnetRange, {"base"}));
}

TEST(RosKeys, AnUnusableVariableIsNamedWithItsValue) {
  for (const Variables::value_type& variable : std::vector<Variables::value_type>{{"ROS_DOMAIN_ID", "lab"},
                                                                                  {"ROS_DOMAIN_ID", "233"},
                                                                                  {"ROS_DOMAIN_ID", "-1"},
                                                                                  {"ROS_DOMAIN_ID", "4 2"},
                                                                                  {kRangeVariable, "OFF"},
                                                                                  {kRangeVariable, "subnet"}}) {
    EXPECT_THAT(complaint_of([&] { ros_network_of("{}", {variable}); }),
                testing::AllOf(testing::StartsWith("fly.yaml"),
                               testing::HasSubstr(variable.first + " is '" + variable.second + "'")));
  }
}

}  // namespace
}  // namespace myotis
