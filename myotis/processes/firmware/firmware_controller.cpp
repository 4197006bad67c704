#include "myotis/processes/firmware/firmware_controller.h"

namespace myotis {
namespace {

constexpr Duration kLongestBoot = std::chrono::minutes(5);
/// For it to calibrate its gyro and level its estimator, as it would while the crew gets ready.
constexpr Duration kWarmUp = std::chrono::seconds(15);
constexpr Duration kCloseWatch = std::chrono::seconds(1);
/// The pilot's stick against a drift.
constexpr double kStickPerMps = 0.5;
constexpr double kMostStick = 0.6;

}  // namespace

FirmwareController::FirmwareController(const Scenario& scenario, SimulatedCraft& craft,
                                       const std::filesystem::path& folder)
    : craft_(craft),
      start_(craft.position()),
      sitl_(firmware_of(scenario.processes) == Firmware::kPx4 ? start_px4(scenario, folder)
                                                              : start_ardupilot(scenario, folder)),
      station_(firmware_of(scenario.processes)) {
  boot();
}

void FirmwareController::boot() {
  for (Duration warm_at = kLongestBoot; uptime_ < warm_at; sitl_->onboard_port().read()) {
    run_firmware(craft_.feel_at_rest());
    if (station_.connected()) warm_at = std::min(warm_at, uptime_ + kWarmUp);
  }
  if (!station_.connected()) sitl_->fail("sends no heartbeat");
}

void FirmwareController::run_firmware(const ImuSample& imu) {
  uptime_ += kPhysicsStep;
  SitlInput input{uptime_, imu, craft_.state(), rc_};
  input.truth.position -= start_;
  throttles_ = sitl_->step(input);
  station_.keep(sitl_->effects(rc_.in_range, armed()));
  SitlPort& port = sitl_->station_port();
  port.write(station_.exchange(uptime(), port.read()));
}

std::optional<ImuSample> FirmwareController::step(const Surroundings& surroundings) {
  const bool powered = craft_.powered();
  if (!powered || craft_.battery_flat()) throttles_.setZero();
  std::optional<ImuSample> sample = craft_.step(throttles_, surroundings, powered);
  if (!powered) return sample;
  for (; !on_the_way_.empty() && on_the_way_.front().first <= uptime(); on_the_way_.pop_front()) {
    sitl_->onboard_port().write(on_the_way_.front().second);
  }
  move_sticks();
  run_firmware(craft_.felt());
  return sample;
}

void FirmwareController::receive(std::span<const std::uint8_t> bytes) {
  using namespace mavlink;
  for (const Frame& frame : eavesdropper_.parse(bytes)) {
    const auto* heartbeat = std::get_if<Heartbeat>(&frame.message);
    if (heartbeat == nullptr || heartbeat->type != Heartbeat::kOnboardController) continue;
    computer_ready_ = heartbeat->system_status == Heartbeat::kStandby;
  }
  std::vector<std::uint8_t> rest(bytes.begin(), bytes.end());
  on_the_way_.emplace_back(uptime() + duration_of(craft_.errors().command_delay_s),
                           extract_frames(rest, {SetAttitudeTarget::kId, CommandLong::kId}));
  sitl_->onboard_port().write(rest);
}

void FirmwareController::move_sticks() {
  const VehicleState& truth = craft_.state();
  const bool steers = craft_.airborne() && mode() == FlightMode::kAltitude;
  const Vec3 drift = level_pose(Vec3::Zero(), truth.heading()).linear().transpose() * truth.velocity;
  const Vec3 against = steers ? Vec3((-kStickPerMps * drift).cwiseMax(-kMostStick).cwiseMin(kMostStick)) : Vec3::Zero();
  rc_.forward = against.x();
  rc_.right = -against.y();
  rc_.throttle = steers && landing_by_hand_ ? sitl_->descent_stick() : 0;
  if (!craft_.airborne() && (mode() == FlightMode::kAltitude || !armed())) rc_.throttle = -1;

  if (!landing_by_hand_ || !armed() || mode() == FlightMode::kLand || !pilots_moves_.due(uptime())) return;
  if (mode() != FlightMode::kAltitude) station_.ask_for(FlightMode::kAltitude);
  if (!craft_.airborne()) station_.ask_to_arm(false);
}

void FirmwareController::pilot_launches() {
  if (!computer_ready_ || !pilots_moves_.due(uptime())) return;
  rc_.approval = armed() && !rc_.approval;
  if (mode() != FlightMode::kAltitude) {
    station_.ask_for(FlightMode::kAltitude);
  } else if (!armed()) {
    station_.ask_to_arm(true);
  }
}

void FirmwareController::pilot_sets_switch(bool on) {
  if (std::exchange(rc_.approval, on) != on) station_.watch_closely(uptime() + kCloseWatch);
}

void FirmwareController::pilot_takes_over() { station_.ask_for(FlightMode::kAltitude); }

}  // namespace myotis
