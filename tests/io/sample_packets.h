#pragma once

#include <string>
#include <vector>

#include "myotis/io/recording/bag/byte_writer.h"

// Small captures and the packets in them, for tests and as seeds for fuzzing.
namespace myotis {

/// Two beams, level and 30° up, and four columns in two packets.
inline std::string ouster_json(const std::string& profile, const std::string& more = "") {
  return R"({"beam_intrinsics":{"beam_altitude_angles":[0,30],"beam_azimuth_angles":[0,0],)"
         "\n\t"
         R"("lidar_origin_to_beam_origin_mm":0},"lidar_mode":"4x10","columns_per_packet":2,)" +
         more + R"("udp_profile_lidar":")" + profile + "\"}";
}

/// All its returns lie at 2 m, with an intensity of 50. Column n of frame f is at f/10 + n/40 s.
inline std::string ouster_packet(const std::string& profile, std::uint16_t frame, std::uint16_t first_column) {
  using Word = std::uint16_t;
  const bool legacy = profile == "LEGACY";
  const std::string pixel = profile == "RNG15_RFL8_NIR8" ? ByteWriter().put(Word{0x8000 | 250}, '\x32', '\x7').bytes()
                            : profile.ends_with("DUAL")
                                ? ByteWriter().put(0x07f80000 | 2000, 9000, Word{50}, Word{7}, 7).bytes()
                                : ByteWriter().put(0x70000000 | 2000, Word{7}, Word{50}, 7).bytes();
  ByteWriter packet;
  if (!legacy) packet.put(Word{1}, frame).raw("ini").put(std::uint64_t{77}).raw(std::string(17, 0));
  for (Word column = first_column; column < first_column + 2; ++column) {
    packet.put(std::uint64_t{100'000'000} * frame + std::uint64_t{25'000'000} * column, column);
    legacy ? packet.put(frame, 0) : packet.put(Word{1});
    packet.raw(pixel).raw(pixel);
    if (legacy) packet.put(-1);
  }
  return packet.raw(std::string(legacy ? 0 : 32, 0)).bytes();
}

/// Its blocks lie 0.4° apart. Only the second laser has returns, at 2 m.
inline std::string vlp16_packet(int azimuth_deg, std::uint32_t clock_us, char model = 0x22) {
  ByteWriter packet;
  for (int block = 0; block < 12; ++block) {
    packet.raw("\xff\xee").put(static_cast<std::uint16_t>(100 * azimuth_deg + 40 * block));
    for (int channel = 0; channel < 32; ++channel)
      packet.put(static_cast<std::uint16_t>(channel % 16 == 1 ? 1000 : 0), '\x32');
  }
  return packet.put(clock_us, '\x37', model).bytes();
}

/// A pcap file of Ethernet frames from 192.0.2.1, 25 ms apart from 100 s on. Large datagrams are in fragments, last
/// first.
inline std::string pcap_of(const std::vector<std::pair<int, std::string>>& ports_and_payloads) {
  constexpr std::size_t kFragmentBytes = 1480;
  const auto word = [](std::size_t value) {
    return std::string{static_cast<char>(value >> 8U), static_cast<char>(value)};
  };
  ByteWriter file;
  file.put(0xa1b2c3d4, 0x00040002, 0, 0, 65535, 1);
  int id = 0;
  for (const auto& [port, payload] : ports_and_payloads) {
    const std::string datagram = word(port) + word(port) + word(payload.size() + 8) + word(0) + payload;
    for (std::size_t part = (datagram.size() - 1) / kFragmentBytes + 1; part-- > 0;) {
      const std::size_t offset = part * kFragmentBytes;
      const std::string bytes = datagram.substr(offset, kFragmentBytes);
      const std::size_t more = offset + bytes.size() < datagram.size() ? 0x2000 : 0;
      const std::string frame = std::string(12, 'm') + word(0x0800) + word(0x4500) + word(bytes.size() + 20) +
                                word(id) + word(more | offset / 8) + word(0x4011) + word(0) + word(0xc000) +
                                word(0x0201) + word(0xc000) + word(0x0202) + bytes;
      file.put(100, 25'000 * id, static_cast<std::uint32_t>(frame.size())).counted(frame);
    }
    ++id;
  }
  return file.bytes();
}

}  // namespace myotis
