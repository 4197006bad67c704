#include <fmt/format.h>
#include <pcap/pcap.h>

#include <algorithm>
#include <map>

#include "myotis/io/recording/bag/bag_file.h"
#include "myotis/io/recording/bag/byte_reader.h"

namespace myotis {
namespace {

unsigned network_word(std::string_view bytes, std::size_t offset) {
  const auto [high, low] = number_at<std::array<std::uint8_t, 2>>(bytes, offset);
  return high << 8U | low;
}

/// Empty if the frame holds something else.
std::string_view ipv4_in(std::string_view frame, int link_type) {
  constexpr unsigned kIpv4 = 0x0800;
  constexpr unsigned kVlan = 0x8100;
  constexpr std::size_t kVlanTagBytes = 4;
  struct Link {
    int type;
    std::size_t protocol_at;
    std::size_t header_bytes;
  };
  static constexpr std::array<Link, 3> kLinks{{{DLT_EN10MB, 12, 14}, {DLT_LINUX_SLL, 14, 16}, {DLT_LINUX_SLL2, 0, 20}}};
  const auto* const link = std::ranges::find(kLinks, link_type, &Link::type);
  ByteReader reader(frame);
  if (link == kLinks.end()) {
    if (link_type == DLT_NULL || link_type == DLT_LOOP) reader.take(sizeof(std::uint32_t));
    return number_at<std::uint8_t>(reader.rest(), 0) >> 4U == 4 ? reader.rest() : "";
  }
  unsigned protocol = network_word(reader.take(link->header_bytes), link->protocol_at);
  while (protocol == kVlan) protocol = network_word(reader.take(kVlanTagBytes), 2);
  return protocol == kIpv4 ? reader.rest() : "";
}

/// Puts IPv4's fragments together, as an Ouster's datagrams are larger than a frame.
class Defragmenter {
 public:
  /// The UDP datagram, with its header, that `packet` is or completes; valid until the next call.
  std::optional<std::string_view> add(std::string_view packet) {
    constexpr std::size_t kLengthAt = 2;
    constexpr std::size_t kIdAt = 4;
    constexpr std::size_t kFragmentAt = 6;
    constexpr std::size_t kProtocolAt = 9;
    constexpr int kUdp = 17;
    constexpr unsigned kMoreFragments = 0x2000;
    constexpr std::size_t kFragmentStepBytes = 8;
    if (number_at<std::uint8_t>(packet, kProtocolAt) != kUdp) return std::nullopt;
    const std::size_t length = network_word(packet, kLengthAt);
    if (length > packet.size())
      throw DamagedData("packets were cut short in the capture, so capture with tcpdump -s 0");
    ByteReader reader(packet.substr(0, length));
    reader.take(sizeof(std::uint32_t) * (packet[0] & 0xfU));
    const unsigned fragment = network_word(packet, kFragmentAt);
    const std::size_t offset = kFragmentStepBytes * (fragment & (kMoreFragments - 1));
    const bool last = (fragment & kMoreFragments) == 0;
    if (offset == 0 && last) return reader.rest();

    Pending& datagram = pending_for(number_at<std::uint32_t>(packet, kSenderAt), network_word(packet, kIdAt));
    datagram.fragments[offset] = reader.rest();
    if (last) datagram.size = offset + reader.rest().size();
    if (datagram.size == 0) return std::nullopt;
    whole_.clear();
    for (const auto& [start, bytes] : datagram.fragments) {
      if (start != whole_.size()) return std::nullopt;
      whole_ += bytes;
    }
    datagram.fragments.clear();
    return whole_;
  }

  static constexpr std::size_t kSenderAt = 12;

 private:
  struct Pending {
    std::pair<std::uint32_t, unsigned> sender_and_id;
    std::map<std::size_t, std::string> fragments;
    /// Zero until the last fragment has come.
    std::size_t size = 0;
  };

  /// Those that lost a fragment are forgotten long before their id comes round again.
  Pending& pending_for(std::uint32_t sender, unsigned id) {
    constexpr std::size_t kMostPending = 16;
    constexpr std::size_t kMostFragments = 128;
    std::erase_if(pending_,
                  [](const Pending& old) { return old.fragments.empty() || old.fragments.size() > kMostFragments; });
    const auto known = std::ranges::find(pending_, std::pair(sender, id), &Pending::sender_and_id);
    if (known != pending_.end()) return *known;
    if (pending_.size() == kMostPending) pending_.erase(pending_.begin());
    return pending_.emplace_back(Pending{{sender, id}});
  }

  std::vector<Pending> pending_;
  std::string whole_;
};

class UdpCapture final : public BagFile {
 public:
  explicit UdpCapture(const std::filesystem::path& file) {
    std::array<char, PCAP_ERRBUF_SIZE> error{};
    capture_.reset(
        pcap_open_offline_with_tstamp_precision(absolute(file).c_str(), PCAP_TSTAMP_PRECISION_NANO, error.data()));
    if (!capture_) throw DamagedData(error.data());
  }

  std::optional<BagMessage> next() override {
    while (capture_) {
      pcap_pkthdr* record = nullptr;
      const u_char* frame = nullptr;
      if (const int status = pcap_next_ex(capture_.get(), &record, &frame); status != 1) {
        const std::string cause = status == PCAP_ERROR ? pcap_geterr(capture_.get()) : "";
        capture_.reset();
        if (!cause.empty()) throw DamagedData(cause);
        break;
      }
      const std::string_view packet =
          ipv4_in({reinterpret_cast<const char*>(frame), record->caplen}, pcap_datalink(capture_.get()));
      const std::optional<std::string_view> datagram = packet.empty() ? std::nullopt : fragments_.add(packet);
      if (datagram) return message_of(packet, *datagram, record->ts);
    }
    return std::nullopt;
  }

 private:
  BagMessage message_of(std::string_view packet, std::string_view datagram, const timeval& time) {
    constexpr std::size_t kUdpHeaderBytes = 8;
    constexpr std::size_t kPortAt = 2;
    ByteReader reader(datagram);
    const unsigned port = network_word(reader.take(kUdpHeaderBytes), kPortAt);
    const auto sender = number_at<std::array<std::uint8_t, 4>>(packet, Defragmenter::kSenderAt);
    topic_.name = fmt::format("{}:{}", fmt::join(sender, "."), port);
    // The field for microseconds holds nanoseconds, as they were asked for.
    const std::uint64_t time_ns = std::nano::den * static_cast<std::uint64_t>(time.tv_sec) + time.tv_usec;
    return {&topic_, time_of_nanoseconds(time_ns), reader.rest()};
  }

  std::unique_ptr<pcap_t, decltype(&pcap_close)> capture_{nullptr, pcap_close};
  Defragmenter fragments_;
  BagTopic topic_{.type = "datagrams", .encoding = std::string(kUdpEncoding)};
};

}  // namespace

bool is_capture_magic(std::string_view start) {
  using namespace std::string_view_literals;
  return std::ranges::any_of(
      std::array{"\xd4\xc3\xb2\xa1"sv, "\xa1\xb2\xc3\xd4"sv, "\x4d\x3c\xb2\xa1"sv, "\xa1\xb2\x3c\x4d"sv, "\n\r\r\n"sv},
      [&](std::string_view magic) { return start.starts_with(magic); });
}

std::unique_ptr<BagFile> open_udp_capture(const std::filesystem::path& file) {
  return std::make_unique<UdpCapture>(file);
}

}  // namespace myotis
