#include "myotis/onboard/vehicle_links.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/onboard/worker.h"

namespace myotis {
namespace {

auto opened_for_key(const FlyConfig& config, std::string_view key, const auto& open) {
  try {
    return open();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}: {}", config.file, key, error.what()));
  }
}

std::unique_ptr<RosNode> open_ros_node(const FlyConfig& config) {
  // DDS starts its threads now. They carry the sensors, so they must not wait behind the stages.
  set_thread_priority(ThreadPriority::kHigh);
  auto node = std::make_unique<RosNode>(config.ros, config.radio.mission_start.time_since_epoch());
  set_thread_priority(ThreadPriority::kNormal);
  return node;
}

}  // namespace

VehicleLinks::VehicleLinks(const FlyConfig& config)
    : node(opened_for_key(config, "ros", [&] { return open_ros_node(config); })),
      sensors(
          opened_for_key(config, "a topic", [&] { return std::make_unique<SensorSubscriber>(*node, config.topics); })),
      autopilot(config.autopilot, config.uav.rig.airframe),
      config_(config),
      autopilot_link_(opened_for_key(config, "autopilot.link", [&] { return open_byte_link(config.autopilot_link); })) {
}

std::vector<ImuSample> VehicleLinks::listen(Time now) {
  autopilot.receive(now, autopilot_link_->read());
  if (config_.topics.imu.empty()) return autopilot.take_imu();
  std::vector<ImuSample> samples = sensors->take_imu();
  for (ImuSample& sample : samples) {
    sample.angular_velocity = config_.R_body_imu * sample.angular_velocity;
    sample.acceleration = config_.imu_unit_mps2 * (config_.R_body_imu * sample.acceleration);
    sample.attitude *= config_.R_body_imu.conjugate();
  }
  return samples;
}

void VehicleLinks::command_autopilot(Time now, const RateCommand& command) {
  autopilot.step(now, command);
  autopilot_link_->write(autopilot.take_output());
}

}  // namespace myotis
