#include "myotis/uav/uav.h"

#include "myotis/uav/control_stage.h"
#include "myotis/uav/localization_stage.h"
#include "myotis/uav/navigation_stage.h"

namespace myotis {

struct Uav::Stages {
  explicit Stages(UavConfig uav_config)
      : config(std::move(uav_config)), control(config, mail), localization(config, mail), navigation(config, mail) {}

  UavConfig config;
  Mailboxes mail;
  ControlStage control;
  LocalizationStage localization;
  NavigationStage navigation;
};

Uav::Uav(const UavConfig& config) : stages_(std::make_unique<Stages>(config)) {}
Uav::~Uav() = default;

// A reading is there to be used as soon as it has arrived.
void Uav::on_imu(const ImuSample& sample) { stages_->mail.imu_readings.post(Time::min(), sample); }
void Uav::on_scan(LidarScan scan) { stages_->mail.scans.post(Time::min(), std::move(scan)); }
void Uav::on_depth(DepthImage image) { stages_->mail.depth_images.post(Time::min(), std::move(image)); }
void Uav::on_detections(DetectionFrame frame) { stages_->mail.detections.post(Time::min(), std::move(frame)); }
void Uav::on_battery(const BatteryReading& reading) { stages_->mail.battery.post(Time::min(), reading); }
void Uav::on_approval(bool approved) { stages_->mail.approval.post(Time::min(), approved); }

RateCommand Uav::step(Time now) {
  RateCommand command = stages_->control.step(now);
  stages_->localization.step(now);
  stages_->navigation.step(now);
  return command;
}

void Uav::on_packet(Time now, std::span<const std::uint8_t> packet) { stages_->navigation.on_packet(now, packet); }
std::optional<Packet> Uav::next_packet(Time now) { return stages_->navigation.next_packet(now); }

MissionState Uav::state() const { return stages_->navigation.state(); }
bool Uav::sensors_on() const { return state() != MissionState::kFinished; }
const VehicleState& Uav::estimate() const { return stages_->control.state(); }
const Reference& Uav::reference() const { return stages_->control.reference(); }
UavRecord Uav::record() const { return stages_->navigation.record(); }

}  // namespace myotis
