#include "myotis/uav/uav.h"

#include "myotis/mission/frames.h"
#include "myotis/uav/startup_check.h"
#include "myotis/uav/uav_stages.h"

namespace myotis {

Uav::Uav(const UavConfig& config, CpuMeter* meter)
    : meter_(meter),
      stages_(std::make_unique<UavStages>(config, StageTiming::simulated(), meter)),
      check_(std::make_unique<StartupCheck>(stages_->config.rig)) {}
Uav::~Uav() = default;

// A reading is there to be used as soon as it has arrived.
void Uav::on_imu(const ImuSample& sample) {
  check_->add(sample);
  stages_->mail.imu_readings.post(Time::min(), sample);
}
void Uav::on_scan(LidarScan scan) {
  check_->add(scan, next_step_);
  stages_->mail.scans.post(Time::min(), std::move(scan));
}
void Uav::on_depth(DepthImage image) {
  check_->add_depth_stamp(image.time, next_step_);
  stages_->mail.depth_images.post(Time::min(), std::move(image));
}
void Uav::on_image(CameraImage image) {
  check_->add_colour_stamp(image.time, next_step_);
  stages_->mail.images.post(Time::min(), std::move(image));
}
void Uav::on_detections(DetectionFrame frame) {
  check_->add_colour_stamp(frame.time, next_step_);
  stages_->mail.detections.post(Time::min(), {std::move(frame)});
}
void Uav::on_battery(const BatteryReading& reading) { stages_->mail.battery.post(Time::min(), reading); }
void Uav::on_approval(bool approved) { stages_->mail.approval.post(Time::min(), approved); }

RateCommand Uav::step(Time now) {
  const CpuScope control(meter_, CpuStage::kControl);
  next_step_ = now + kControlPeriod;
  const std::string& refusal = check_->refusal();
  RateCommand command =
      stages_->control.step(now, refusal.empty() ? Failsafe() : Failsafe{Failsafe::Kind::kLand, refusal});
  if (command.armed) check_->note_takeoff();
  const CpuScope localization(meter_, CpuStage::kLocalization);
  stages_->localization.step(now);
  const CpuScope slam(meter_, CpuStage::kSlam);
  stages_->slam.step(now);
  const CpuScope vision(meter_, CpuStage::kVision);
  stages_->vision.step(now);
  stages_->navigation.step(now);
  return command;
}

void Uav::on_packet(Time now, std::span<const std::uint8_t> packet) {
  const CpuScope radio(meter_, CpuStage::kRadio);
  stages_->navigation.on_packet(now, packet);
}

std::optional<Packet> Uav::next_packet(Time now) {
  const CpuScope radio(meter_, CpuStage::kRadio);
  if (!sensors_on()) {
    const CpuScope slam(meter_, CpuStage::kSlam);
    stages_->slam.step(now);
  }
  return stages_->navigation.next_packet(now);
}

void Uav::conclude(Time now) {
  const CpuScope slam(meter_, CpuStage::kSlam);
  stages_->slam.catch_up(now);
  const CpuScope mapping(meter_, CpuStage::kMapping);
  stages_->navigation.read_anchors(Time::max());
}

Acknowledgement Uav::command(const Command& command) { return stages_->navigation.command(command); }
Outlook Uav::outlook(Time now) { return stages_->navigation.outlook(now); }

MissionState Uav::state() const { return stages_->navigation.state(); }
bool Uav::sensors_on() const { return state() != MissionState::kFinished; }
VehicleState Uav::estimate() const { return transformed(stages_->navigation.T_world_odom(), stages_->control.state()); }
Reference Uav::reference() const {
  return transformed(stages_->navigation.T_world_odom(), stages_->control.reference());
}

UavRecord Uav::record() const {
  UavRecord record = stages_->navigation.record();
  record.rig_estimates = stages_->control.rig_estimates();
  record.rig_estimates.merge(stages_->localization.rig_estimates());
  record.slam = stages_->slam.record();
  return record;
}

}  // namespace myotis
