#include "myotis/processes/firmware/sitl.h"

#include <fmt/format.h>

namespace myotis {
namespace {

constexpr Duration kLongestSilence = std::chrono::seconds(30);

}  // namespace

std::vector<std::uint8_t> SitlPort::read() {
  std::vector<std::uint8_t> bytes;
  while (const std::optional<UdpSocket::Datagram> datagram = socket_.receive()) {
    firmware_ = datagram->from;
    bytes.insert(bytes.end(), datagram->bytes.begin(), datagram->bytes.end());
  }
  return bytes;
}

void SitlPort::write(std::span<const std::uint8_t> bytes) const {
  if (firmware_ && !bytes.empty()) socket_.send(*firmware_, bytes);
}

Sitl::Sitl(const std::filesystem::path& folder) : program_(absolute(folder)) { create_directories(folder); }

void Sitl::start(const std::vector<std::string>& command) {
  std::vector<std::string> words{"env", "-C", program_.folder()};
  words.insert(words.end(), command.begin(), command.end());
  program_.start(network_.enclose(words));
}

void Sitl::fail(std::string_view cause) {
  throw std::runtime_error(program_.failure().value_or(
      fmt::format("{}: the firmware {}; read why there, and check that processes.autopilot names its kind",
                  program_.output_file().string(), cause)));
}

std::optional<UdpSocket::Datagram> Sitl::await_datagram(Duration patience) {
  physics_socket().wait(patience);
  std::optional<UdpSocket::Datagram> datagram = physics_socket().receive();
  silent_for_ = datagram ? Duration::zero() : silent_for_ + patience;
  if (!datagram && (silent_for_ > kLongestSilence || program_.failure())) fail("does not drive the motors");
  return datagram;
}

std::array<std::uint16_t, 8> Sitl::pulses_us(const RcSticks& rc, double pitch_of_forward) {
  const auto pulse_us = [](double stick) {
    constexpr double kCentreUs = 1500, kTravelUs = 500;
    return static_cast<std::uint16_t>(kCentreUs + kTravelUs * std::clamp(stick, -1.0, 1.0));
  };
  std::array<std::uint16_t, 8> pulses{pulse_us(rc.right), pulse_us(pitch_of_forward * rc.forward),
                                      pulse_us(rc.throttle)};
  std::fill(pulses.begin() + 3, pulses.end(), pulse_us(0));
  pulses.at(AutopilotSettings().approval_channel - 1) = pulse_us(rc.approval ? 1 : -1);
  return pulses;
}

}  // namespace myotis
