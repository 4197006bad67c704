#pragma once

#include <dds/dds.h>
#include <fmt/format.h>

#include <atomic>

#include "myotis/links/ros/cdr_type.h"
#include "myotis/links/ros/ros_topic.h"

namespace myotis {

/// What rmw_cyclonedds adds to Cyclone's defaults, by the distribution and its environment. Jazzy names no interface,
/// whatever its range.
struct RmwSetup {
  std::string general;
  std::string discovery;

  static RmwSetup humble() { return {}; }
  static RmwSetup humble_localhost_only() {
    return {R"(<Interfaces><NetworkInterface address="127.0.0.1"/></Interfaces>)"};
  }
  static RmwSetup jazzy_subnet() {
    return {"", "<ParticipantIndex>auto</ParticipantIndex><MaxAutoParticipantIndex>32</MaxAutoParticipantIndex>"};
  }
  static RmwSetup jazzy_localhost(const std::string& static_peer = "") {
    const std::string more = static_peer.empty() ? "" : fmt::format(R"(<Peer address="{}"/>)", static_peer);
    return {"<AllowMulticast>false</AllowMulticast>",
            jazzy_subnet().discovery + fmt::format(R"(<Peers><Peer address="localhost"/>{}</Peers>)", more)};
  }
};

/// Stands in for a ROS 2 process that publishes /NAME/out and subscribes to /NAME/in, both reliably.
class CyclonePeer {
 public:
  CyclonePeer(const RmwSetup& setup, int domain, const std::string& name)
      : domain_(dds_create_domain(id_, config(setup, domain).c_str())),
        participant_(dds_create_participant(id_, nullptr, nullptr)),
        reader_(endpoint(dds_create_reader, "rt/" + name + "/in")),
        writer_(endpoint(dds_create_writer, "rt/" + name + "/out")) {}

  void write(const std::string& cdr) const { dds_writecdr(writer_.get(), new_cdr_sample(type_, cdr)); }

  /// Empty if nothing has come.
  std::string take() const {
    ddsi_serdata* sample = nullptr;
    dds_sample_info_t info;
    return dds_takecdr(reader_.get(), &sample, 1, &info, DDS_ANY_STATE) == 1 ? release_cdr_sample(sample) : "";
  }

 private:
  static std::string config(const RmwSetup& setup, int domain) {
    return fmt::format(
        "<General>{}</General><Discovery><ExternalDomainId>{}</ExternalDomainId>{}</Discovery>"
        "<Tracing><Verbosity>severe</Verbosity><OutputFile>stderr</OutputFile></Tracing>",
        setup.general, domain, setup.discovery);
  }

  dds_entity_t endpoint(decltype(dds_create_reader) create, const std::string& topic_name) {
    type_ = new_cdr_type("sensor_msgs::msg::dds_::PointCloud2_");
    const dds_entity_t topic =
        dds_create_topic_sertype(participant_.get(), topic_name.c_str(), &type_, nullptr, nullptr, nullptr);
    const std::unique_ptr<dds_qos_t, void (*)(dds_qos_t*)> qos(dds_create_qos(), dds_delete_qos);
    dds_qset_reliability(qos.get(), DDS_RELIABILITY_RELIABLE, 0);
    const dds_data_representation_id_t xcdr1 = DDS_DATA_REPRESENTATION_XCDR1;
    dds_qset_data_representation(qos.get(), 1, &xcdr1);
    return create(participant_.get(), topic, qos.get(), nullptr);
  }

  /// Far from those of RosNode.
  static inline std::atomic<dds_domainid_t> next_id = 1'000'000;

  dds_domainid_t id_ = next_id++;
  ddsi_sertype* type_ = nullptr;
  DdsHandle domain_;
  DdsHandle participant_;
  DdsHandle reader_;
  DdsHandle writer_;
};

}  // namespace myotis
