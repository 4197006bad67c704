#include <fmt/ranges.h>

#include <cstring>

#include "myotis/io/output_file.h"
#include "myotis/links/mavlink/axes.h"
#include "myotis/processes/firmware/sitl.h"
#include "myotis/processes/firmware/sitl_parameters.h"

namespace myotis {
namespace {

constexpr std::uint16_t kArduPilotRcPort = 5501;
constexpr int kSerialPorts = 9;
/// Its loop runs at 400 Hz, and it will not arm with a gyro that is less than 1.8 times as fast.
constexpr int kFramesPerStep = 5;

/// The start of what its JSON back end sends for each frame.
struct ServoPacket {
  std::uint16_t magic, frame_rate;
  std::uint32_t frame_count;
  std::array<std::uint16_t, 4> pulses_us;
};

std::span<const std::uint8_t> bytes_of(const auto& items) {
  return {reinterpret_cast<const std::uint8_t*>(items.data()), items.size() * sizeof(items[0])};
}

/// ArduCopter with its JSON back end: it sends its servos' pulses, and waits for the vehicle's next state.
class ArduPilotSitl : public Sitl {
 public:
  ArduPilotSitl(const Scenario& scenario, const std::filesystem::path& folder) : Sitl(folder) {
    std::string text;
    for (const auto& [name, value] : sitl_parameters(scenario)) text += fmt::format("{} {:.10g}\n", name, value);
    write_whole_file(folder / "defaults.parm", text);
    std::vector<std::string> command{scenario.processes.firmware,
                                     "--model",
                                     "JSON:127.0.0.1",
                                     "--defaults",
                                     "defaults.parm",
                                     "--home",
                                     "0.1,0.1,0,0",
                                     "--sim-port-out",
                                     std::to_string(kPhysicsPort),
                                     "--rc-in-port",
                                     std::to_string(kArduPilotRcPort)};
    std::array<std::string, kSerialPorts> devices;
    devices.fill("none");
    devices[0] = fmt::format("udpclient:127.0.0.1:{}", kStationPort);
    devices[2] = fmt::format("udpclient:127.0.0.1:{}", kOnboardPort);
    for (int i = 0; i < kSerialPorts; ++i) command.insert(command.end(), {fmt::format("--serial{}", i), devices[i]});
    start(command);
  }

  RotorValues step(const SitlInput& input) override {
    if (!physics_peer_) await_servos();
    physics_socket().send(rc_address_, bytes_of(pulses_us(input.rc, -1)));
    const std::string state = state_json(input);
    for (int left = kFramesPerStep - 1; left >= 0; --left) {
      const double time_s = seconds(input.uptime - left * kPhysicsStep / kFramesPerStep);
      // It parses only what lies between two line ends.
      physics_socket().send(*physics_peer_, bytes_of(fmt::format("\n{{\"timestamp\":{:.7f},{}}}\n", time_s, state)));
      await_servos();
    }
    constexpr double kLowestUs = 1000, kTravelUs = 1000;
    return by_rotor((Eigen::Array<std::uint16_t, 4, 1>(servos_.pulses_us.data()).cast<double>() - kLowestUs) /
                    kTravelUs);
  }

  /// Its receiver repeats the last pulses until told otherwise. Its current sensor reads only its own offset.
  Parameters effects(bool rc_in_range, bool armed) const override {
    constexpr double kAmperesPerVolt = 17;
    return {{"SIM_RC_FAIL", rc_in_range ? 0 : 1}, {"BATT_AMP_OFFSET", armed ? -kSitlCurrentA / kAmperesPerVolt : 0}};
  }

  double descent_stick() const override { return -0.36; }

 private:
  /// The true pose and velocity feed only its barometer, as it has no GPS and no compass.
  static std::string state_json(const SitlInput& input) {
    using namespace mavlink;
    return fmt::format(
        R"("imu":{{"gyro":{},"accel_body":{}}},"position":{},"quaternion":{},"velocity":{},"no_time_sync":1)",
        frd_of(input.imu.angular_velocity), frd_of(input.imu.acceleration), ned_of(input.truth.position),
        ned_frd_of(input.truth.orientation), ned_of(input.truth.velocity));
  }

  /// It repeats a packet that has had no answer for a second.
  void await_servos() {
    constexpr Duration kPatience = std::chrono::milliseconds(100);
    while (true) {
      const std::optional<UdpSocket::Datagram> datagram = await_datagram(kPatience);
      if (!datagram || datagram->bytes.size() < sizeof(ServoPacket)) continue;
      const std::uint32_t last_frame = servos_.frame_count;
      std::memcpy(&servos_, datagram->bytes.data(), sizeof servos_);
      if (!std::exchange(physics_peer_, datagram->from) || servos_.frame_count != last_frame) return;
    }
  }

  SocketAddress rc_address_ = SocketAddress::loopback(kArduPilotRcPort);
  std::optional<SocketAddress> physics_peer_;
  ServoPacket servos_{};
};

}  // namespace

std::unique_ptr<Sitl> start_ardupilot(const Scenario& scenario, const std::filesystem::path& folder) {
  return std::make_unique<ArduPilotSitl>(scenario, folder);
}

}  // namespace myotis
