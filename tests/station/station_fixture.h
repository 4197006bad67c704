#pragma once

#include "myotis/comms/holdings.h"
#include "myotis/station/console_server.h"
#include "tests/comms/lossy_network.h"
#include "tests/comms/sample_messages.h"
#include "tests/io/scratch_folder.h"
#include "tests/station/http_exchange.h"

namespace myotis {

/// A served station, with two UAVs in range that refuse to land and obey all else.
class StationFixture : public testing::Test {
 public:
  void on_packet(Time now, const Packet& packet) {
    station_->change([&](StationState& state) { state.base.on_packet(now, packet); });
  }

  std::optional<Packet> next_packet(Time now) {
    std::optional<Packet> packet;
    station_->change([&](StationState& state) { packet = state.base.next_packet(state.now = now); });
    return packet;
  }

 protected:
  static constexpr const char* kToken = "0123456789abcdef";

  StationFixture() {
    start();
    network_.add(*this);
    for (NetworkNode& uav : uavs_) network_.add(uav);
    network_.link(0, 1, 1);
    network_.link(0, 2, 1);
    network_.each_tick = [this] {
      for (const Command& command : uavs_[0].take_commands()) {
        const bool lands = command.kind == CommandKind::kLand;
        uavs_[0].acknowledge(command, {!lands, lands ? "no \xff<b>" : ""});
      }
    };
  }

  void stop() {
    server_.reset();
    station_.reset();
    store_.reset();
  }

  void start(SimulationControl* simulation = nullptr, const ConsoleAddress& address = {}) {
    stop();
    station_.emplace(config_, store_.emplace(file_, "test"), network_.now);
    client_ = {server_.emplace(*station_, simulation, address, kToken).port(), kToken};
  }

  /// Two hypotheses, of which both UAVs saw the first, and a map and two statuses from the first UAV.
  void explore() {
    Hypothesis pictured = sample_hypothesis(1, {10, 0, 0});
    pictured.picture = std::make_shared<const WireBytes>(300, 'p');
    uavs_[0].publish(pictured);
    uavs_[0].publish(sample_hypothesis(2, {50, 0, 0}, ArtifactClass::kRope));
    uavs_[0].publish(sample_map(12));
    uavs_[0].publish(UavStatus{.time = network_.now});
    network_.run(8);
    uavs_[1].publish(sample_hypothesis(1, {11, 0, 0}));
    uavs_[0].publish(UavStatus{network_.now, MissionState::kFlyingToLandingSpot, {5, 6, 7}, 900, 40, kImuFault});
    network_.run(3);
  }

  /// Lets the base make a report, if it wants to, and gives it that result.
  bool report(ReportResult result) {
    bool made = false;
    station_->change([&](StationState& state) { made = state.base.next_report(state.now).has_value(); });
    station_->change([&](StationState& state) { state.base.on_report_result(result); });
    return made;
  }

  ScratchFolder folder_;
  const std::filesystem::path file_ = folder_ / "base.sqlite";
  StationConfig config_{.title = "<mine>", .uav_names = {"red", "=1+2;@\"x\""}, .base = {.uav_count = 2}};
  LossyNetwork network_;
  std::array<NetworkNode, 2> uavs_{NetworkNode(1), NetworkNode(2)};
  std::optional<BaseStore> store_;
  std::optional<SharedStation> station_;
  std::optional<ConsoleServer> server_;
  ConsoleClient client_;
};

}  // namespace myotis
