#include "myotis/links/ros/ros_topic.h"

#include <dds/dds.h>
#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "myotis/core/errors.h"
#include "myotis/links/ros/cdr_type.h"

namespace myotis {
namespace {

using DdsQos = std::unique_ptr<dds_qos_t, void (*)(dds_qos_t*)>;

bool is_ros_name(const std::string& name) {
  constexpr std::size_t kLongest = 240;
  const auto allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '/'; };
  const auto bad_start = [](char before, unsigned char c) {
    return before == '/' && (c == '/' || std::isdigit(c) != 0);
  };
  return name.starts_with('/') && !name.ends_with('/') && name.size() <= kLongest &&
         std::ranges::all_of(name, allowed) && std::ranges::adjacent_find(name, bad_start) == name.end();
}

/// Leaves the type as DDS has registered it in `registered`.
dds_entity_t create_topic(const RosNode& node, const std::string& name, const RosType& type,
                          ddsi_sertype*& registered) {
  if (!is_ros_name(name)) {
    throw InputError(fmt::format("'{}' is no ROS topic; give its absolute name, such as /ouster/points", name));
  }
  registered = new_cdr_type(fmt::format("{}::msg::dds_::{}_", type.package, type.name));
  return dds_create_topic_sertype(node.participant(), ("rt" + name).c_str(), &registered, nullptr, nullptr, nullptr);
}

DdsQos endpoint_qos(const RosType& type, dds_reliability_kind_t reliability, int depth, bool latched = false) {
  DdsQos qos(dds_create_qos(), dds_delete_qos);
  dds_qset_reliability(qos.get(), reliability, 0);
  dds_qset_history(qos.get(), DDS_HISTORY_KEEP_LAST, depth);
  dds_qset_writer_data_lifecycle(qos.get(), false);
  if (latched) {
    dds_qset_durability(qos.get(), DDS_DURABILITY_TRANSIENT_LOCAL);
    dds_qset_durability_service(qos.get(), 0, DDS_HISTORY_KEEP_LAST, depth, DDS_LENGTH_UNLIMITED, DDS_LENGTH_UNLIMITED,
                                DDS_LENGTH_UNLIMITED);
  }
  const dds_data_representation_id_t xcdr1 = DDS_DATA_REPRESENTATION_XCDR1;
  dds_qset_data_representation(qos.get(), 1, &xcdr1);
  const std::string user_data = fmt::format("typehash=RIHS01_{};", type.hash);
  dds_qset_userdata(qos.get(), user_data.data(), user_data.size());
  return qos;
}

std::optional<std::string> take_from(const DdsHandle& reader) {
  ddsi_serdata* sample = nullptr;
  dds_sample_info_t info;
  while (dds_takecdr(reader.get(), &sample, 1, &info, DDS_ANY_STATE) == 1) {
    std::string cdr = release_cdr_sample(sample);
    // The others say that a publisher has gone.
    if (info.valid_data) return cdr;
  }
  return std::nullopt;
}

int writers_matched(const DdsHandle& reader) {
  dds_subscription_matched_status_t status{};
  dds_get_subscription_matched_status(reader.get(), &status);
  return static_cast<int>(status.current_count);
}

}  // namespace

DdsHandle::DdsHandle(std::int32_t handle) : handle_(handle) {
  if (handle < 0) throw std::runtime_error(fmt::format("DDS cannot open a topic: {}", dds_strretcode(handle)));
}

DdsHandle::~DdsHandle() { dds_delete(handle_); }

RosWriter::RosWriter(const RosNode& node, const std::string& topic, const RosType& type, int depth, bool latched)
    : topic_(create_topic(node, topic, type, type_)),
      writer_(dds_create_writer(node.participant(), topic_.get(),
                                endpoint_qos(type, DDS_RELIABILITY_RELIABLE, depth, latched).get(), nullptr)) {}

void RosWriter::write(std::string cdr) const { dds_writecdr(writer_.get(), new_cdr_sample(type_, std::move(cdr))); }

bool RosWriter::has_subscribers() const {
  dds_publication_matched_status_t status{};
  dds_get_publication_matched_status(writer_.get(), &status);
  return status.current_count > 0;
}

RosReader::RosReader(const RosNode& node, const std::string& topic, const RosType& type, int depth)
    : topic_(create_topic(node, topic, type, type_)),
      reliable_(dds_create_reader(node.participant(), topic_.get(),
                                  endpoint_qos(type, DDS_RELIABILITY_RELIABLE, depth).get(), nullptr)),
      best_effort_(dds_create_reader(node.participant(), topic_.get(),
                                     endpoint_qos(type, DDS_RELIABILITY_BEST_EFFORT, depth).get(), nullptr)) {}

std::optional<std::string> RosReader::take() const {
  std::optional<std::string> cdr = take_from(reliable_);
  if (!cdr && writers_matched(reliable_) == 0) return take_from(best_effort_);
  // The other reader's copy must not turn up when the publisher has gone.
  take_from(best_effort_);
  return cdr;
}

int RosReader::publishers() const { return writers_matched(best_effort_); }

}  // namespace myotis
