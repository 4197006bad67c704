#include "myotis/links/mavlink/autopilot_session.h"

#include "myotis/links/mavlink/authority.h"
#include "myotis/links/mavlink/axes.h"
#include "myotis/links/mavlink/external_vision.h"
#include "myotis/links/mavlink/hover_thrust.h"

namespace myotis {

class AutopilotSession::Parts {
 public:
  Parts(const AutopilotSettings& settings, const Airframe& airframe)
      : telemetry(settings, outbox, events), thrust(airframe), external_vision_(settings.external_vision) {}

  void step(Time now, const RateCommand& command) {
    const mavlink::AutopilotView view = telemetry.view(now);
    const bool ready = caller_ready && telemetry.problems(now).empty();
    const mavlink::Authority::Orders orders = authority.step(now, view, ready, command);
    learn_thrust(now, orders.setpoint == Setpoint::kCommand && !view.on_ground);
    send_setpoint(now, orders.setpoint, command);
    send_request(now, orders);
    send_heartbeat(now, ready && view.on_ground);
    pose_as_ground_station(now);
    telemetry.ask(now);
    last_step = now;
  }

  void offer_odometry(Time now, const VehicleState& state) {
    if (!external_vision_ || !telemetry.peer()) return;
    const auto [system, firmware] = *telemetry.peer();
    if (firmware == Firmware::kArduPilot && !telemetry.view(now).armed) {
      if (const auto origin = vision_.place_on_the_globe(now, system)) outbox.send(*origin);
    }
    if (const auto odometry = vision_.message(now, state, firmware)) outbox.send(*odometry);
  }

  std::vector<std::uint8_t> take_output() {
    std::vector<std::uint8_t> bytes = outbox.take();
    std::ranges::copy(ground_station_.take(), std::back_inserter(bytes));
    return bytes;
  }

  mavlink::Parser parser;
  mavlink::Outbox outbox{1, mavlink::kOnboardComputerComponent};
  mavlink::Events events;
  mavlink::Telemetry telemetry;
  mavlink::Authority authority{events};
  mavlink::HoverThrust thrust;
  bool caller_ready = false;
  Time last_step;

 private:
  using Setpoint = mavlink::Authority::Setpoint;
  /// The cosine of the tilt beyond which ArduPilot's boost stops growing.
  static constexpr double kLeastUpright = 0.1;

  void learn_thrust(Time now, bool flying) {
    // An autopilot says "in the air" as soon as the thrust rises, while the floor still carries some of the weight.
    constexpr Duration kClearOfGround = std::chrono::seconds(1);
    const std::optional<double> felt_mps2 = telemetry.take_felt_mps2();
    if (!flying) grounded_ = now;
    if (felt_mps2 && now - grounded_ > kClearOfGround) thrust.learn(sent_thrust_, *felt_mps2, seconds(now - last_step));
  }

  void send_setpoint(Time now, Setpoint setpoint, const RateCommand& command) {
    if (setpoint == Setpoint::kNone) return;
    const bool commanded = setpoint == Setpoint::kCommand;
    sent_thrust_ = commanded ? std::clamp(command.thrust, 0.0, 1.0) : 0;
    const bool level = setpoint == Setpoint::kLevel;
    if (level) sent_thrust_ = thrust.value();
    const Mat3 attitude = telemetry.attitude().toRotationMatrix();
    const Quat q_level(level_pose(Vec3::Zero(), heading_of(attitude)).linear());
    // Our thrust already allows for the tilt.
    const double unboost = telemetry.boosts_thrust_for_tilt() ? std::max(attitude(2, 2), kLeastUpright) : 1;
    outbox.send(mavlink::SetAttitudeTarget{
        .time_boot_ms = static_cast<std::uint32_t>(now.time_since_epoch() / std::chrono::milliseconds(1)),
        .q_ned_frd = mavlink::ned_frd_of(q_level),
        .rates = mavlink::frd_of(commanded ? command.body_rates : Vec3::Zero()),
        .thrust = static_cast<float>(sent_thrust_ * unboost),
        .target_system = telemetry.peer()->system,
        .target_component = mavlink::kAutopilotComponent,
        .type_mask =
            level ? mavlink::SetAttitudeTarget::kAttitudeAndThrust : mavlink::SetAttitudeTarget::kRatesAndThrust});
  }

  /// A request is repeated until the heartbeat shows its effect.
  void send_request(Time now, const mavlink::Authority::Orders& orders) {
    if (!orders.mode && !orders.disarm) return;
    mavlink::CommandLong request{
        {}, mavlink::CommandLong::kArmOrDisarm, telemetry.peer()->system, mavlink::kAutopilotComponent};
    if (orders.mode) {
      request.params = set_mode_params(telemetry.peer()->firmware, *orders.mode);
      request.command = mavlink::CommandLong::kSetMode;
    }
    const bool repeated = request.command == last_request_.command && request.params == last_request_.params;
    if (!repeated) requesting_.expire();
    if (!requesting_.due(now)) return;
    request.confirmation = repeated ? std::min(last_request_.confirmation + 1, 255) : 0;
    last_request_ = request;
    outbox.send(request);
  }

  void send_heartbeat(Time now, bool ready) {
    using mavlink::Heartbeat;
    const AutopilotPhase phase = authority.phase();
    std::uint8_t status = phase == AutopilotPhase::kHandedOver ? Heartbeat::kCritical : Heartbeat::kActive;
    if (phase == AutopilotPhase::kWaitingForPilot) status = ready ? Heartbeat::kStandby : Heartbeat::kBooting;
    if (std::exchange(last_status_, status) != status) beating_.expire();
    if (!beating_.due(now)) return;
    outbox.send(Heartbeat{0, Heartbeat::kOnboardController, Heartbeat::kNoAutopilot, 0, status, 3});
  }

  /// PX4 sends its warnings only where it hears a ground station.
  void pose_as_ground_station(Time now) {
    using mavlink::Heartbeat;
    if (!telemetry.peer() || telemetry.peer()->firmware != Firmware::kPx4 || !posing_.due(now)) return;
    ground_station_.set_system(telemetry.peer()->system);
    ground_station_.send(Heartbeat{0, Heartbeat::kGroundStation, Heartbeat::kNoAutopilot, 0, Heartbeat::kActive, 3});
  }

  bool external_vision_;
  mavlink::ExternalVision vision_;
  mavlink::Outbox ground_station_{1, mavlink::kGroundStationComponent};
  Interval posing_{std::chrono::seconds(1)};
  /// ArduPilot lands when these stop.
  Interval beating_{std::chrono::milliseconds(250)};
  Interval requesting_{std::chrono::milliseconds(250)};
  mavlink::CommandLong last_request_{};
  std::uint8_t last_status_ = 0;
  double sent_thrust_ = 0;
  Time grounded_;
};

std::string_view name_of(AutopilotPhase phase) {
  constexpr std::array<std::string_view, 7> kNames{"waiting for the pilot",
                                                   "entering offboard mode",
                                                   "in control",
                                                   "disarming",
                                                   "handed over",
                                                   "taken over",
                                                   "finished"};
  return kNames[static_cast<int>(phase)];
}

AutopilotSession::AutopilotSession(const AutopilotSettings& settings, const Airframe& airframe)
    : parts_(std::make_unique<Parts>(settings, airframe)) {}

AutopilotSession::~AutopilotSession() = default;

void AutopilotSession::receive(Time now, std::span<const std::uint8_t> bytes) {
  for (const mavlink::Frame& frame : parts_->parser.parse(bytes)) parts_->telemetry.receive(now, frame);
}

void AutopilotSession::step(Time now, const RateCommand& command) { parts_->step(now, command); }
std::vector<std::uint8_t> AutopilotSession::take_output() { return parts_->take_output(); }
void AutopilotSession::offer_odometry(Time now, const VehicleState& state) { parts_->offer_odometry(now, state); }
void AutopilotSession::set_ready(bool ready) { parts_->caller_ready = ready; }
void AutopilotSession::hand_over(std::string_view reason) { parts_->authority.hand_over(parts_->last_step, reason); }
std::vector<ImuSample> AutopilotSession::take_imu() { return parts_->telemetry.take_imu(); }
std::optional<BatteryReading> AutopilotSession::take_battery() { return parts_->telemetry.take_battery(); }
std::vector<std::string> AutopilotSession::take_events() { return parts_->events.take(); }
AutopilotPhase AutopilotSession::phase() const { return parts_->authority.phase(); }
bool AutopilotSession::armed() const { return parts_->telemetry.view(parts_->last_step).armed; }
bool AutopilotSession::connected(Time now) const { return parts_->telemetry.view(now).connected; }
std::vector<std::string> AutopilotSession::problems(Time now) const { return parts_->telemetry.problems(now); }
double AutopilotSession::hover_thrust() const { return parts_->thrust.value(); }

}  // namespace myotis
