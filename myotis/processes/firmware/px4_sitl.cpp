#include <fmt/format.h>
#include <unistd.h>

#include "myotis/core/random.h"
#include "myotis/io/output_file.h"
#include "myotis/links/mavlink/axes.h"
#include "myotis/links/mavlink/codec.h"
#include "myotis/processes/firmware/sitl.h"
#include "myotis/processes/firmware/sitl_parameters.h"

namespace myotis {
namespace {

constexpr std::uint16_t kPx4SensorPort = 4560;
constexpr Duration kRcPeriod = std::chrono::milliseconds(20);
constexpr Duration kBarometerPeriod = std::chrono::milliseconds(20);

/// PX4 names a lock and a socket in /tmp by this, so no two on the machine may share it.
int next_instance() {
  constexpr int kMostPerProcess = 256;
  static int count = 0;
  return getpid() * kMostPerProcess + count++ % kMostPerProcess;
}

/// PX4 in lock-step: each HIL_SENSOR sets its clock, and it answers with HIL_ACTUATOR_CONTROLS.
class Px4Sitl : public Sitl {
 public:
  Px4Sitl(const Scenario& scenario, const std::filesystem::path& folder) : Sitl(folder) {
    write_whole_file(folder / "start-up", start_up_script(sitl_parameters(scenario)));
    start({scenario.processes.firmware, "-d", "-i", std::to_string(instance_), "-s", "start-up"});
  }

  ~Px4Sitl() override {
    std::error_code gone;
    std::filesystem::remove(fmt::format("/tmp/px4_lock-{}", instance_), gone);
    std::filesystem::remove(fmt::format("/tmp/px4-sock-{}", instance_), gone);
  }

  RotorValues step(const SitlInput& input) override {
    const auto time_us = static_cast<std::uint64_t>(input.uptime / std::chrono::microseconds(1));
    if (input.rc.in_range && input.uptime % kRcPeriod == Duration::zero()) outbox_.send(rc_message(input.rc));
    outbox_.send(sensor_message(time_us, input));
    physics_socket().send(sensor_address_, outbox_.take());
    await_controls(time_us);
    return throttles_;
  }

  double descent_stick() const override { return -0.75; }

 private:
  /// A multicopter's modules alone. PX4's own script would also open links to cameras, gimbals and ROS.
  static std::string start_up_script(const Parameters& parameters) {
    std::string script = ". px4-alias.sh\nparam select parameters.bson\n";
    for (const auto& [name, value] : parameters) script += fmt::format("param set {} {:.10g}\n", name, value);
    script += fmt::format("dataman start -r\nsimulator_mavlink start -u {}\n", kPx4SensorPort);
    for (const std::string_view module :
         {"battery_simulator start", "rc_update start", "manual_control start", "sensors start", "commander start",
          "ekf2 start", "pwm_out_sim start -m sim", "control_allocator start", "mc_rate_control start",
          "mc_att_control start", "mc_hover_thrust_estimator start", "flight_mode_manager start",
          "mc_pos_control start", "land_detector start multicopter", "navigator start", "gyro_calibration start"}) {
      script += fmt::format("{}\n", module);
    }
    // The rate is that of 921600 baud.
    return script + fmt::format(
                        "mavlink start -u 14580 -t 127.0.0.1 -o {} -r 92160 -m onboard\n"
                        "mavlink start -u 18570 -t 127.0.0.1 -o {} -r 92160 -m minimal\n"
                        "mavlink boot_complete\n",
                        kOnboardPort, kStationPort);
  }

  static mavlink::RcChannels rc_message(const RcSticks& sticks) {
    const auto pulses = pulses_us(sticks, 1);
    mavlink::RcChannels rc{.count = pulses.size(), .rssi = 100};
    std::ranges::copy(pulses, rc.pulses_us.begin());
    return rc;
  }

  mavlink::HilSensor sensor_message(std::uint64_t time_us, const SitlInput& input) {
    using mavlink::HilSensor;
    constexpr double kSeaLevelHpa = 1013.25, kHpaPerM = 0.12, kNoiseM = 0.1;
    constexpr float kTemperatureC = 15;
    const auto height_m = static_cast<float>(input.truth.position.z() + random_.normal(kNoiseM));
    const bool with_barometer = input.uptime % kBarometerPeriod == Duration::zero();
    return {.time_us = time_us,
            .acceleration = mavlink::frd_of(input.imu.acceleration),
            .rates = mavlink::frd_of(input.imu.angular_velocity),
            .pressure_hpa = static_cast<float>(kSeaLevelHpa - kHpaPerM * height_m),
            .pressure_height_m = height_m,
            .temperature_c = kTemperatureC,
            .fields_updated = HilSensor::kAccelerometerAndGyro | (with_barometer ? HilSensor::kBarometer : 0)};
  }

  /// While it boots it needs time to pass, but does not answer. Later it may still leave out a step.
  void await_controls(std::uint64_t time_us) {
    const Duration patience = std::chrono::milliseconds(in_step_ ? 250 : 5);
    while (const std::optional<UdpSocket::Datagram> datagram = await_datagram(patience)) {
      for (const mavlink::Frame& frame : parser_.parse(datagram->bytes)) {
        const auto* controls = std::get_if<mavlink::HilActuatorControls>(&frame.message);
        if (controls == nullptr) continue;
        in_step_ = true;
        const Eigen::Array4f motors(controls->controls.data());
        throttles_ = by_rotor(motors.isFinite().select(motors, 0).cast<double>());
        if (controls->time_us >= time_us) return;
      }
    }
  }

  int instance_ = next_instance();
  SocketAddress sensor_address_ = SocketAddress::loopback(kPx4SensorPort);
  mavlink::Outbox outbox_{1, 1};
  mavlink::Parser parser_;
  Random random_{1};
  bool in_step_ = false;
  RotorValues throttles_ = RotorValues::Zero();
};

}  // namespace

std::unique_ptr<Sitl> start_px4(const Scenario& scenario, const std::filesystem::path& folder) {
  return std::make_unique<Px4Sitl>(scenario, folder);
}

}  // namespace myotis
