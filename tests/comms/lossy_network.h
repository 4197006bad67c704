#pragma once

#include <functional>
#include <map>
#include <stdexcept>
#include <vector>

#include "myotis/comms/network_node.h"
#include "myotis/core/random.h"

namespace myotis {

/// One shared channel that loses, repeats and reorders packets. Nodes are asked in turn, every 100 ms.
class LossyNetwork {
 public:
  /// What UDP and IP would add to each packet.
  static constexpr double kOverheadBytes = 28;

  explicit LossyNetwork(std::uint64_t seed = 1) : random_(seed) {}

  /// In the order of their NodeIds. The node must stay where it is.
  template <typename Node>
  void add(Node& node) {
    radios_.push_back({[&node](Time time, const Packet& packet) { node.on_packet(time, packet); },
                       [&node](Time time) { return node.next_packet(time); }});
  }

  /// The share of packets that arrive; 0 for pairs never named.
  void link(int a, int b, double delivery) { delivery_[{a, b}] = delivery_[{b, a}] = delivery; }
  void link_one_way(int from, int to, double delivery) { delivery_[{from, to}] = delivery; }

  /// Returns how long `done` took to become true, or infinity if `limit_s` was not enough.
  double run_until(double limit_s, const std::function<bool()>& done) {
    for (const Time start = now; seconds(now - start) < limit_s; tick()) {
      if (done()) return seconds(now - start);
    }
    return std::numeric_limits<double>::infinity();
  }
  void run(double duration_s) {
    run_until(duration_s, [] { return false; });
  }

  Time now;
  double bits_per_s = 1e6;
  std::size_t bytes_sent = 0;
  std::function<void()> each_tick = [] {};
  std::function<void(const Packet&)> each_packet = [](const Packet&) {};

 private:
  struct Radio {
    std::function<void(Time, const Packet&)> receive;
    std::function<std::optional<Packet>(Time)> ask;
  };

  void tick() {
    now += duration_of(0.1);
    while (!in_flight_.empty() && in_flight_.begin()->first <= now) {
      const auto& [receiver, packet] = in_flight_.begin()->second;
      radios_[receiver].receive(now, packet);
      in_flight_.erase(in_flight_.begin());
    }
    each_tick();

    room_bytes_ = std::min(room_bytes_, 0.0) + bits_per_s / 80;
    for (std::size_t asked = 0; asked < radios_.size() && room_bytes_ > 0; ++asked) {
      turn_ = (turn_ + 1) % static_cast<int>(radios_.size());
      while (room_bytes_ > 0) {
        const auto packet = radios_[turn_].ask(now);
        if (!packet) break;
        broadcast(turn_, *packet);
      }
    }
  }

  void broadcast(int sender, const Packet& packet) {
    if (packet.size() > 1500) throw std::length_error("a packet is too long");
    room_bytes_ -= kOverheadBytes + static_cast<double>(packet.size());
    bytes_sent += packet.size();
    each_packet(packet);
    for (const auto& [pair, delivery] : delivery_) {
      if (pair.first != sender || !random_.chance(delivery)) continue;
      do {
        const Duration delay = duration_of(random_.chance(0.05) ? random_.uniform(0, 1) : 0);
        in_flight_.emplace(now + delay, std::pair(pair.second, packet));
      } while (random_.chance(0.05));
    }
  }

  Random random_;
  std::vector<Radio> radios_;
  std::map<std::pair<int, int>, double> delivery_;
  std::multimap<Time, std::pair<int, Packet>> in_flight_;
  double room_bytes_ = 0;
  int turn_ = 0;
};

/// A base and `count` - 1 more nodes on one network.
struct RadioTeam : LossyNetwork {
  explicit RadioTeam(int count, std::uint64_t seed = 1) : LossyNetwork(seed) {
    for (int id = 0; id < count; ++id) nodes.emplace_back(static_cast<NodeId>(id));
    for (NetworkNode& node : nodes) add(node);
  }

  void link_chain(double delivery) {
    for (int id = 1; id < std::ssize(nodes); ++id) link(id - 1, id, delivery);
  }
  void link_all(double delivery) {
    for (int a = 0; a < std::ssize(nodes); ++a) {
      for (int b = 0; b < a; ++b) link(a, b, delivery);
    }
  }

  std::vector<NetworkNode> nodes;
};

}  // namespace myotis
