#include "myotis/links/radio/team_radio_config.h"

#include <fmt/format.h>

#include <cstring>
#include <ctime>

#include "myotis/io/text_file.h"

namespace myotis {
namespace {

/// With Z or an offset such as +02:00. A time without either could be any zone's.
std::optional<double> unix_seconds_of(const std::string& text) {
  std::tm parts{};
  const char* after = strptime(text.c_str(), "%Y-%m-%dT%H:%M:%S", &parts);
  if (after == nullptr) after = strptime(text.c_str(), "%Y-%m-%d %H:%M:%S", &parts);
  if (after == nullptr) return parse_number(text);
  const std::string fraction(after, *after == '.' ? std::strspn(after, ".0123456789") : 0);
  std::tm zone{};
  const char* end = strptime(after + fraction.size(), "%z", &zone);
  if (end == nullptr || *end != 0) return std::nullopt;
  const std::optional<double> fraction_s = parse_number("0" + fraction);
  const int day = parts.tm_mday;
  const auto whole_s = static_cast<double>(timegm(&parts) - zone.tm_gmtoff);
  // timegm() turns 30 February into a day of March.
  return fraction_s && parts.tm_mday == day ? std::optional(whole_s + *fraction_s) : std::nullopt;
}

MissionStart read_mission_start(KeyReader& keys) {
  constexpr double kYear2200S = 7'258'118'400;
  std::string text;
  keys.read("mission_start", text);
  const std::optional<double> start_s = unix_seconds_of(text);
  if (!start_s || !(*start_s >= 0 && *start_s < kYear2200S)) {
    keys.fail("mission_start",
              fmt::format("'{}' is not an instant; write UTC as in 2026-05-04T09:30:00Z, or Unix seconds", text));
  }
  return MissionStart(std::chrono::milliseconds(std::llround(*start_s * 1000)));
}

std::vector<SocketAddress> read_radio_peers(KeyReader& keys, const SocketAddress& own) {
  const YamlValue& list = *keys.find("peers");
  if (list.kind != YamlValue::Kind::kList || list.items.empty()) {
    keys.fail("peers", "is not a list of addresses; write it as [10.0.0.11:7300, 10.0.0.12:7300]");
  }
  std::vector<SocketAddress> peers;
  for (const YamlValue& item : list.items) {
    const SocketAddress& peer = peers.emplace_back(SocketAddress::parse(item.text, keys.where("peers")));
    if (peer.port() == 0 || peer.is_ipv6() != own.is_ipv6()) {
      keys.fail("peers", fmt::format("{} cannot be reached from {}; give a port, and the same version of IP",
                                     peer.text(), own.text()));
    }
  }
  return peers;
}

}  // namespace

TeamRadioConfig read_team_radio_keys(KeyReader& keys, const std::filesystem::path& folder) {
  keys.require({"mission_start", "radio"});
  TeamRadioConfig config{.mission_start = read_mission_start(keys)};
  keys.group("radio", [&](KeyReader& radio) {
    radio.require({"listen", "peers", "key_file"});
    std::string text;
    radio.read("listen", text);
    config.listen = SocketAddress::parse(text, radio.where("listen"));
    config.peers = read_radio_peers(radio, config.listen);
    radio.read("key_file", text);
    const std::filesystem::path key_file = path_from(folder, text);
    if (std::error_code error; !std::filesystem::exists(key_file, error)) {
      radio.fail("key_file",
                 fmt::format("{} does not exist; copy the team's key there, or make one with 'myotis keygen'",
                             key_file.string()));
    }
    config.key = read_team_key_file(key_file);
    radio.read("rate_kbps", config.rate_kbps, 1, 1e6);
  });
  return config;
}

}  // namespace myotis
