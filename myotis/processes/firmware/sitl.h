#pragma once

#include <array>
#include <filesystem>
#include <memory>

#include "myotis/links/mavlink/parameters.h"
#include "myotis/processes/firmware/private_network.h"
#include "myotis/processes/supervised_program.h"
#include "myotis/scenario/scenario.h"
#include "myotis/sim/vehicle/quadrotor.h"

namespace myotis {

/// The pilot's RC. Sticks are within -1..1.
struct RcSticks {
  double right = 0, forward = 0, throttle = -1;
  bool approval = false;
  bool in_range = true;
};

/// What the firmware's sensors and receiver meet during one step.
struct SitlInput {
  /// At the step's end.
  Duration uptime{};
  ImuSample imu;
  /// Its position counts from the start.
  VehicleState truth;
  RcSticks rc;
};

/// One of a firmware's MAVLink ports. It answers where it was last spoken to from.
class SitlPort {
 public:
  explicit SitlPort(const UdpSocket& socket) : socket_(socket) {}

  std::vector<std::uint8_t> read();
  void write(std::span<const std::uint8_t> bytes) const;

 private:
  const UdpSocket& socket_;
  std::optional<SocketAddress> firmware_;
};

/// A firmware's own SITL program in a network of its own, whose time moves only with step().
class Sitl {
 public:
  virtual ~Sitl() { program_.kill(); }

  /// Moves it on by kPhysicsStep, and gives its motors' throttles, 0..1. Throws std::runtime_error if it has ended or
  /// hangs.
  virtual RotorValues step(const SitlInput& input) = 0;
  /// Parameters that must now be so, for it to play a lost RC or a battery in use.
  virtual Parameters effects(bool /*rc_in_range*/, bool /*armed*/) const { return {}; }
  /// The throttle stick for a gentle descent.
  virtual double descent_stick() const = 0;

  SitlPort& onboard_port() { return onboard_; }
  SitlPort& station_port() { return station_; }
  /// Throws std::runtime_error, which names its output's file.
  [[noreturn]] void fail(std::string_view cause);

 protected:
  static constexpr std::uint16_t kPhysicsPort = 9002, kOnboardPort = 14540, kStationPort = 14550;

  /// Its files go to `folder`.
  explicit Sitl(const std::filesystem::path& folder);

  /// In its folder. From a thread that outlives it.
  void start(const std::vector<std::string>& command);
  const UdpSocket& physics_socket() const { return network_.socket(0); }
  /// Nothing if none comes within `patience`. Throws if it has ended, or has long been silent.
  std::optional<UdpSocket::Datagram> await_datagram(Duration patience);

  /// Roll, pitch, throttle and yaw, and the approval on the channel of the default config.
  static std::array<std::uint16_t, 8> pulses_us(const RcSticks& rc, double pitch_of_forward);
  /// Both firmwares number the motors front right, rear left, front left, rear right.
  static RotorValues by_rotor(const RotorValues& by_motor) {
    return RotorValues(by_motor[2], by_motor[1], by_motor[3], by_motor[0]).max(0.0).min(1.0);
  }

 private:
  PrivateNetwork network_{{kPhysicsPort, kOnboardPort, kStationPort}};
  SitlPort onboard_{network_.socket(1)};
  SitlPort station_{network_.socket(2)};
  SupervisedProgram program_;
  Duration silent_for_{};
};

/// Both start `scenario.processes.firmware`, with the parameters of sitl_parameters().
std::unique_ptr<Sitl> start_px4(const Scenario& scenario, const std::filesystem::path& folder);
std::unique_ptr<Sitl> start_ardupilot(const Scenario& scenario, const std::filesystem::path& folder);

}  // namespace myotis
