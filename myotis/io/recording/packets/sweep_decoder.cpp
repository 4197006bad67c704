#include "myotis/io/recording/packets/sweep_decoder.h"

#include <fmt/format.h>

#include <utility>

#include "myotis/io/recording/bag/byte_reader.h"

namespace myotis {
namespace {

struct SweepAssembly {
  Stream<RawPacket> packets;
  std::shared_ptr<SweepDecoder> decoder;
  std::string name;
  Warnings* warnings;
  LoggedCloud sweep;

  std::optional<LoggedCloud> operator()() {
    // A LiDAR that stands still never ends its sweep.
    constexpr std::size_t kMostPoints = 1 << 20;
    std::optional<LoggedCloud> done;
    while (!done) {
      const std::optional<RawPacket> packet = packets();
      try {
        const bool ends = !packet || decoder->starts_sweep(packet->bytes) || sweep.cloud.positions.size() > kMostPoints;
        if (ends && !sweep.cloud.positions.empty()) done = std::exchange(sweep, {});
        if (!packet) break;
        decoder->append(*packet, sweep);
        sweep.log_time = packet->received;
      } catch (const DamagedData& damage) {
        warnings->add(fmt::format("{}: packets are left out in which {}", name, damage.what()));
      }
    }
    return done;
  }
};

bool is_sliver_beside(const LoggedCloud& sweep, std::size_t neighbours_points) {
  return 2 * sweep.cloud.positions.size() < neighbours_points;
}

}  // namespace

Stream<LoggedCloud> sweeps_of(Stream<RawPacket> packets, std::shared_ptr<SweepDecoder> decoder, const std::string& name,
                              Warnings& warnings) {
  SweepAssembly sweeps{std::move(packets), std::move(decoder), name, &warnings};
  std::optional<LoggedCloud> first = sweeps();
  return [sweeps = std::move(sweeps), next = std::move(first),
          points_before = std::size_t{0}]() mutable -> std::optional<LoggedCloud> {
    if (!next) return std::nullopt;
    std::optional<LoggedCloud> sweep = std::exchange(next, sweeps());
    if (points_before == 0 && next && is_sliver_beside(*sweep, next->cloud.positions.size()))
      sweep = std::exchange(next, sweeps());
    if (!next && is_sliver_beside(*sweep, points_before)) return std::nullopt;
    points_before = sweep->cloud.positions.size();
    return sweep;
  };
}

}  // namespace myotis
