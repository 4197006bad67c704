#include "myotis/sim/radio/radio_channel.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <numeric>
#include <stdexcept>

namespace myotis {

RadioChannel::RadioChannel(const RadioSettings& settings, std::vector<RadioPort> ports, Random random)
    : settings_(settings),
      ports_(std::move(ports)),
      random_(random),
      turns_(ports_.size()),
      busy_until_(ports_.size()),
      bytes_sent_(ports_.size()) {
  std::iota(turns_.begin(), turns_.end(), 0);
}

void RadioChannel::exchange(Time now, Time until, const LinkLosses& losses) {
  deliver(now, losses);
  std::deque<std::size_t> asking(turns_.begin(), turns_.end());
  // A radio that finds its range busy holds all of it, or two senders out of each other's range could starve it.
  std::vector<bool> held(ports_.size());
  for (; !asking.empty(); asking.pop_front()) {
    const std::size_t sender = asking.front();
    if (!losses.on(sender)) continue;
    const std::vector<std::size_t> range = in_range_of(sender, losses);
    Time start = now;
    for (const std::size_t radio : range) start = std::max(start, busy_until_[radio]);
    if (std::ranges::any_of(range, [&](std::size_t radio) { return held[radio]; })) continue;
    if (start >= until) {
      for (const std::size_t radio : range) held[radio] = true;
      continue;
    }
    std::erase(turns_, sender);
    turns_.push_back(sender);
    if (std::optional<Packet> packet = ports_[sender].next_packet(now)) {
      transmit(sender, std::move(*packet), start, losses);
      asking.push_back(sender);
    }
  }
}

std::vector<std::pair<NodeId, NodeId>> RadioChannel::good_links(const LinkLosses& losses) const {
  std::vector<std::pair<NodeId, NodeId>> links;
  for (std::size_t a = 0; a < ports_.size(); ++a) {
    for (std::size_t b = a + 1; b < ports_.size(); ++b) {
      if (delivered_share(losses.loss_db(a, b)) > 0.5) links.emplace_back(a, b);
    }
  }
  return links;
}

void RadioChannel::deliver(Time now, const LinkLosses& losses) {
  while (!in_the_air_.empty() && in_the_air_.begin()->first <= now) {
    const auto& [packet, receivers] = in_the_air_.begin()->second;
    for (const std::size_t receiver : receivers) {
      if (losses.on(receiver)) ports_[receiver].on_packet(now, packet);
    }
    in_the_air_.erase(in_the_air_.begin());
  }
}

void RadioChannel::transmit(std::size_t sender, Packet packet, Time start, const LinkLosses& losses) {
  if (packet.empty() || packet.size() > kMaxBytes) {
    throw std::logic_error(fmt::format("radio {} sent a packet of {} bytes", sender, packet.size()));
  }
  bytes_sent_[sender] += packet.size();
  const Time end = start + duration_of(8.0 * static_cast<double>(packet.size()) / settings_.bitrate_bps);
  for (const std::size_t radio : in_range_of(sender, losses)) busy_until_[radio] = end;
  Transmission transmission{std::move(packet)};
  for (std::size_t radio = 0; radio < ports_.size(); ++radio) {
    if (radio != sender && random_.chance(delivered_share(losses.loss_db(sender, radio)))) {
      transmission.receivers.push_back(radio);
    }
  }
  in_the_air_.emplace(end, std::move(transmission));
}

std::vector<std::size_t> RadioChannel::in_range_of(std::size_t sender, const LinkLosses& losses) const {
  std::vector<std::size_t> range;
  for (std::size_t radio = 0; radio < ports_.size(); ++radio) {
    if (radio == sender || losses.loss_db(sender, radio) < settings_.max_loss_db + settings_.fading_db)
      range.push_back(radio);
  }
  return range;
}

double RadioChannel::delivered_share(double loss_db) const {
  const double sigmas_over = (loss_db - settings_.max_loss_db) / std::max(settings_.fading_db, 1e-9);
  return (1 - settings_.extra_loss) * std::erfc(sigmas_over / std::numbers::sqrt2) / 2;
}

}  // namespace myotis
