#pragma once

#include <fastdds/rtps/transport/UDPv4TransportDescriptor.h>
#include <fastrtps/utils/IPLocator.h>

#include <fastdds/dds/domain/DomainParticipant.hpp>
#include <fastdds/dds/domain/DomainParticipantFactory.hpp>
#include <fastdds/dds/publisher/DataWriter.hpp>
#include <fastdds/dds/publisher/Publisher.hpp>
#include <fastdds/dds/subscriber/DataReader.hpp>
#include <fastdds/dds/subscriber/SampleInfo.hpp>
#include <fastdds/dds/subscriber/Subscriber.hpp>
#include <functional>
#include <iostream>
#include <map>

namespace fast = eprosima::fastdds::dds;

/// "loopback" keeps to it without multicast. The others are as rmw_fastrtps has them, less shared memory, and are for
/// network namespaces: "humble_localhost", "jazzy_localhost" and "default".
inline fast::DomainParticipantQos participant_qos(const std::string& setup) {
  fast::DomainParticipantQos qos;
  const auto udp = std::make_shared<eprosima::fastdds::rtps::UDPv4TransportDescriptor>();
  qos.transport().use_builtin_transports = false;
  qos.transport().user_transports = {udp};
  if (setup == "default") return qos;

  const bool jazzy = setup == "jazzy_localhost";
  if (!jazzy) udp->interfaceWhiteList = {"127.0.0.1"};
  if (setup == "humble_localhost") return qos;

  eprosima::fastrtps::rtps::Locator_t anywhere;
  eprosima::fastrtps::rtps::Locator_t loopback;
  eprosima::fastrtps::rtps::IPLocator::setIPv4(loopback, "127.0.0.1");
  // With a unicast locator of its own, it takes no multicast one.
  qos.wire_protocol().builtin.metatrafficUnicastLocatorList.push_back(jazzy ? anywhere : loopback);
  qos.wire_protocol().builtin.initialPeersList.push_back(loopback);
  if (jazzy) udp->maxInitialPeersRange = 32;
  return qos;
}

/// A Fast DDS participant whose endpoints are set up as ROS 2 sets them up.
class FastDdsNode {
 public:
  FastDdsNode(int domain, const std::string& setup) {
    participant_ = fast::DomainParticipantFactory::get_instance()->create_participant(domain, participant_qos(setup));
    publisher_ = participant_->create_publisher(fast::PUBLISHER_QOS_DEFAULT);
    subscriber_ = participant_->create_subscriber(fast::SUBSCRIBER_QOS_DEFAULT);
  }

  ~FastDdsNode() {
    participant_->delete_contained_entities();
    fast::DomainParticipantFactory::get_instance()->delete_participant(participant_);
  }

  /// At every spin().
  template <class Type>
  void publish(const std::string& name, typename Type::type message, bool reliable) {
    fast::DataWriter* writer =
        publisher_->create_datawriter(topic<Type>(name), endpoint_qos<fast::DataWriterQos>(reliable, false));
    writes_.push_back([writer, message]() mutable { writer->write(&message); });
  }

  template <class Type>
  void expect(const std::string& name, bool reliable, std::function<bool(const typename Type::type&)> is_right) {
    fast::DataReader* reader = subscriber_->create_datareader(
        topic<Type>(name), endpoint_qos<fast::DataReaderQos>(reliable, name == "/tf_static"));
    awaited_[name] = [this, reader, name, is_right] {
      typename Type::type message;
      fast::SampleInfo info;
      if (reader->take_next_sample(&message, &info) != ReturnCode_t::RETCODE_OK || !info.valid_data) return false;
      if (!is_right(message)) wrong_.push_back(name);
      return true;
    };
  }

  /// False once all that is expected has come.
  bool spin() {
    for (const auto& write : writes_) write();
    for (auto next = awaited_.begin(); next != awaited_.end();) next = next->second() ? awaited_.erase(next) : ++next;
    return !awaited_.empty();
  }

  bool report() const {
    for (const auto& [name, take] : awaited_) std::cerr << "Fast DDS heard nothing on " << name << "\n";
    for (const std::string& name : wrong_) std::cerr << "Fast DDS read wrong values on " << name << "\n";
    return awaited_.empty() && wrong_.empty();
  }

 private:
  template <class Type>
  fast::Topic* topic(const std::string& name) {
    const fast::TypeSupport type(new Type());
    if (participant_->find_type(type.get_type_name()).empty()) type.register_type(participant_);
    return participant_->create_topic("rt" + name, type.get_type_name(), fast::TOPIC_QOS_DEFAULT);
  }

  template <class Qos>
  static Qos endpoint_qos(bool reliable, bool latched) {
    Qos qos;
    qos.reliability().kind = reliable ? fast::RELIABLE_RELIABILITY_QOS : fast::BEST_EFFORT_RELIABILITY_QOS;
    qos.durability().kind = latched ? fast::TRANSIENT_LOCAL_DURABILITY_QOS : fast::VOLATILE_DURABILITY_QOS;
    qos.history().depth = 5;
    qos.endpoint().history_memory_policy = eprosima::fastrtps::rtps::PREALLOCATED_WITH_REALLOC_MEMORY_MODE;
    qos.data_sharing().off();
    return qos;
  }

  fast::DomainParticipant* participant_;
  fast::Publisher* publisher_;
  fast::Subscriber* subscriber_;
  std::vector<std::function<void()>> writes_;
  std::map<std::string, std::function<bool()>> awaited_;
  std::vector<std::string> wrong_;
};
