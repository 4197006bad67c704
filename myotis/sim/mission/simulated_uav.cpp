#include "myotis/sim/mission/simulated_uav.h"

namespace myotis {
namespace {

constexpr Duration kBatteryPeriod = std::chrono::milliseconds(500);
constexpr Duration kRecordedMapPeriod = std::chrono::seconds(20);

}  // namespace

void SimulatedUav::move(const Surroundings& surroundings) {
  meter_.set_flight_time(craft_.airborne() ? std::optional(craft_.flight().flight_s) : std::nullopt);
  const CpuScope simulator(&meter_, CpuStage::kSimulator);
  const bool was_powered = craft_.powered();
  const auto running = [&] { return was_powered && craft_.powered(); };
  craft_.begin_epoch();
  for (const Time end = craft_.now() + kEpoch; craft_.now() < end;) {
    if (craft_.every(Uav::kControlPeriod)) {
      if (running()) control();
      if (!craft_.powered()) command_ = {};
    }
    if (craft_.every(kTruthPeriod)) record(surroundings.world);
    if (auto sample = craft_.step(command_, surroundings, running())) autonomy_.on_imu(recorded(*sample));
  }
  ran_all_epoch_ = running();
  const MissionState state = autonomy_.state();
  const bool waiting = state == MissionState::kCheckingHealth || state == MissionState::kWaitingForApproval;
  if (craft_.withdrawn() && !approved_ && waiting) craft_.stand_down();
}

RunRecord::Flight SimulatedUav::finish(const Surroundings& surroundings) {
  craft_.switch_off();
  while (!craft_.airborne() && !craft_.settled()) move(surroundings);
  record(surroundings.world);
  RunRecord::Flight flight = craft_.take_flight();
  autonomy_.conclude(craft_.now());
  flight.onboard = autonomy_.record();
  if (recorder_) {
    record_beliefs(true);
    recorder_->close();
  }
  flight.cpu = meter_.usage();
  return flight;
}

void SimulatedUav::control() {
  if (craft_.approved() != approved_) autonomy_.on_approval(approved_ = craft_.approved());
  if (craft_.every(kBatteryPeriod)) {
    if (const std::optional<BatteryReading> battery = craft_.read_battery()) autonomy_.on_battery(*battery);
  }
  command_ = autonomy_.step(craft_.now());
  if (craft_.battery_flat()) command_ = {};
  believed_ = autonomy_.estimate();
  if (!autonomy_.sensors_on()) craft_.switch_off();
  if (recorder_ && craft_.every(kTruthPeriod)) record_beliefs(craft_.every(kRecordedMapPeriod));
}

void SimulatedUav::sense(const Surroundings& surroundings) {
  if (!ran_all_epoch_) return;
  const CpuScope simulator(&meter_, CpuStage::kSimulator);
  SensorSuite& sensors = craft_.sensors();
  const std::vector<TimedPose>& track = craft_.track();
  if (std::optional<LidarScan> scan = sensors.scan(surroundings, track)) autonomy_.on_scan(recorded(*scan));
  if (!craft_.every(kCameraPeriod)) return;
  for (DepthImage& image : sensors.depth_images(surroundings, track)) autonomy_.on_depth(recorded(image));
  for (CameraImage& image : sensors.colour_images(surroundings, track)) autonomy_.on_image(recorded(image));
  for (DetectionFrame& frame : sensors.boxes(surroundings, track)) autonomy_.on_detections(std::move(frame));
}

void SimulatedUav::record_beliefs(bool with_map) {
  recorder_->add_poses(craft_.now(), believed_.pose(), craft_.state().pose());
  if (with_map) recorder_->add_map(craft_.now(), autonomy_.record().occupied_centres);
}

void SimulatedUav::record(const World& world) {
  craft_.record(world, believed_.pose(),
                command_.armed ? (autonomy_.reference().position - believed_.position).norm() : 0);
}

}  // namespace myotis
