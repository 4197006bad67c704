#include "fuzz/fuzz_target.h"
#include "myotis/io/recording/bag/bag_reader.h"
#include "myotis/io/recording/packets/ouster.h"
#include "myotis/io/recording/packets/velodyne.h"
#include "myotis/io/text_file.h"
#include "tests/io/sample_packets.h"

namespace myotis {
namespace {

/// `bytes` are cut into packets of `size`.
void decode_sweeps(std::string_view bytes, std::size_t size, std::shared_ptr<SweepDecoder> decoder) {
  const auto packets = [&]() -> std::optional<RawPacket> {
    if (bytes.empty()) return std::nullopt;
    const RawPacket packet{time_at(1), bytes.substr(0, size)};
    bytes.remove_prefix(packet.bytes.size());
    return packet;
  };
  Warnings warnings;
  for (const auto sweeps = sweeps_of(packets, std::move(decoder), "input", warnings); const auto sweep = sweeps();) {
    const PointCloud& cloud = sweep->cloud;
    insist(cloud.times.size() == cloud.positions.size() && !cloud.times.empty(), "a sweep has points, and each a time");
    for (const Vec3f& point : cloud.positions) insist(point.allFinite(), "points are finite");
  }
}

/// The metadata, a zero, and packets.
void run_ouster(std::string_view input) {
  const OusterMetadata metadata = parse_ouster_metadata(std::string(take_until(input, '\0')), "input");
  if (input.size() >= metadata.packet_bytes()) metadata.has_serial_number_of(input);
  if (input.size() >= kOusterImuPacketBytes) decode_ouster_imu({time_at(1), input.substr(0, kOusterImuPacketBytes)});
  decode_sweeps(input, metadata.packet_bytes(), make_ouster_decoder(metadata));
}

std::vector<std::string> ouster_seeds() {
  std::vector<std::string> seeds;
  for (const std::string profile : {"LEGACY", "RNG15_RFL8_NIR8", "RNG19_RFL8_SIG16_NIR16_DUAL"}) {
    const std::string more = R"("prod_sn":"77","beam_to_lidar_transform":[1,0,0,27,0,1,0,0,0,0,1,5,0,0,0,1],)";
    seeds.push_back(ouster_json(profile, more) + '\0' + ouster_packet(profile, 1, 2) + ouster_packet(profile, 2, 0));
  }
  return seeds;
}

void run_vlp16(std::string_view input) { decode_sweeps(input, kVelodynePacketBytes, make_vlp16_decoder()); }

std::vector<std::string> vlp16_seeds() { return {vlp16_packet(350, 0) + vlp16_packet(0, 1327)}; }

void run_pcap(std::string_view input) {
  if (!is_capture_magic(input)) return;
  Warnings warnings;
  BagReader reader({file_holding(input)}, "", warnings);
  while (const std::optional<BagMessage> message = reader.next())
    insist(packets_in(*message).size() == 1, "a datagram is a packet");
}

std::vector<std::string> pcap_seeds() { return {pcap_of({{7502, std::string(1600, 1)}, {7503, "small"}})}; }

}  // namespace

std::vector<FuzzTarget> packet_targets() {
  return {{"pcap", run_pcap, pcap_seeds}, {"ouster", run_ouster, ouster_seeds}, {"vlp16", run_vlp16, vlp16_seeds}};
}

}  // namespace myotis
