#include "myotis/links/radio/team_radio.h"

#include "myotis/links/radio/datagram_seal.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

/// Two radios, whose only peer is the test: it plays the air, and keeps a tape of all that radio 1 sends.
class TeamRadioTest : public testing::Test {
 protected:
  TeamRadioTest() {
    start(0);
    start(1);
  }

  void start(NodeId id) { radios_[id] = std::make_unique<TeamRadio>(id, config_); }

  /// Loopback may deliver a moment after send() returns, so these wait for what is known to be on its way.
  std::vector<Packet> sent_by(NodeId id, const std::function<void()>& action) {
    const std::uint64_t before = radios_[id]->counts().sent;
    action();
    std::vector<Packet> datagrams;
    while (datagrams.size() < radios_[id]->counts().sent - before && air_.wait(kPatience)) {
      datagrams.push_back(air_.receive().value().bytes);
      if (id == 1) tape_.push_back(datagrams.back());
    }
    return datagrams;
  }

  /// Passes on the replies as well.
  void deliver(NodeId to, const Packet& datagram) {
    TeamRadio& radio = *radios_[to];
    air_.send(radio.socket().address(), datagram);
    ASSERT_TRUE(radio.socket().wait(kPatience));
    const std::vector<Packet> replies = sent_by(to, [&] {
      for (Packet& packet : radio.receive(time_of(to))) heard_[to].push_back(std::move(packet));
    });
    for (const Packet& reply : replies) {
      if (connected_) deliver(1 - to, reply);
    }
  }

  Packet sealed(const Packet& packet) {
    now_ += std::chrono::milliseconds(200);
    return sent_by(1, [&] { radios_[1]->send(time_of(1), packet); }).at(0);
  }
  void say(const Packet& packet) { deliver(0, sealed(packet)); }

  void play_tape() {
    for (const Packet& datagram : std::vector(tape_)) {
      now_ += std::chrono::milliseconds(200);
      deliver(0, datagram);
    }
  }

  Time time_of(NodeId id) const { return now_ + id * clock_offset_; }

  static constexpr Duration kPatience = std::chrono::seconds(60);
  using Packets = std::vector<Packet>;

  UdpSocket air_{SocketAddress::loopback()};
  TeamRadioConfig config_{.listen = SocketAddress::loopback(), .peers = {air_.address()}, .key = {1, 2, 3}};
  std::array<std::unique_ptr<TeamRadio>, 2> radios_;
  std::array<Packets, 2> heard_;
  Packets tape_;
  bool connected_ = true;
  Time now_;
  Duration clock_offset_{};
};

TEST_F(TeamRadioTest, CarriesPacketsUnreadablyOnceTheSenderHasProvenFresh) {
  const Packet longest(1500, 'x');
  say({0});
  say(longest);
  say({});
  EXPECT_EQ(heard_[0], (Packets{longest, {}}));
  const Packet datagram = sealed(longest);
  EXPECT_EQ(datagram.size(), longest.size() + TeamRadio::kOverheadBytes);
  EXPECT_LT(std::ranges::count(datagram, 'x'), 100);
  EXPECT_TRUE(radios_[0]->take_warnings().empty());
}

TEST_F(TeamRadioTest, RefusesEveryChangedBitAndEveryTruncation) {
  say({0});
  const Packet genuine = sealed({1, 2, 3});
  for (std::size_t bit = 0; bit < 8 * genuine.size(); ++bit) {
    Packet forged = genuine;
    forged[bit / 8] ^= 1U << bit % 8;
    deliver(0, forged);
  }
  for (auto end = genuine.begin(); end != genuine.end(); ++end) deliver(0, {genuine.begin(), end});
  EXPECT_TRUE(heard_[0].empty());
  EXPECT_EQ(radios_[0]->counts().forged, 9 * genuine.size());
  EXPECT_EQ(radios_[0]->take_warnings().size(), 1U);
  deliver(0, genuine);
  EXPECT_EQ(heard_[0], (Packets{{1, 2, 3}}));
}

TEST_F(TeamRadioTest, RefusesAnotherKeyAndAnotherMission) {
  ++config_.key[31];
  start(1);
  for (int i = 0; i < 3; ++i) say({1});
  --config_.key[31];
  config_.mission_start += std::chrono::milliseconds(1);
  start(1);
  for (int i = 0; i < 3; ++i) say({2});
  EXPECT_TRUE(heard_[0].empty());
  EXPECT_EQ(radios_[0]->counts().forged, 6U);
}

TEST_F(TeamRadioTest, RefusesItsOwnDatagramsEvenFromBeforeARestart) {
  say({0});
  const Packet own = sealed({1});
  deliver(1, own);
  start(1);
  deliver(1, own);
  EXPECT_TRUE(heard_[1].empty());
  EXPECT_EQ(radios_[1]->counts().sent, 0U);
}

TEST_F(TeamRadioTest, TakesLateDatagramsOnceAndVeryLateOnesNever) {
  say({0});
  const Packet very_late = sealed({1});
  for (int i = 0; i < 300; ++i) sealed({2});
  const Packet late = sealed({3});
  say({4});
  for (const Packet& datagram : {late, late, very_late}) deliver(0, datagram);
  EXPECT_EQ(heard_[0], (Packets{{4}, {3}}));
}

TEST_F(TeamRadioTest, RefusesReplaysWhoeverHasRestarted) {
  Packets expected;
  for (std::uint8_t round = 0; round < 8; ++round) {
    if ((round & 1) != 0) start(0);
    if ((round & 2) != 0) start(1);
    connected_ = round < 4;
    play_tape();
    EXPECT_EQ(heard_[0], expected) << "round " << int{round};

    connected_ = true;
    // The first may only set off the challenge.
    say({255});
    std::erase(heard_[0], Packet{255});
    say(expected.emplace_back(1, round));
    play_tape();
    EXPECT_EQ(heard_[0], expected) << "round " << int{round};
    tape_.resize(std::min<std::size_t>(tape_.size(), 40));
  }
}

TEST_F(TeamRadioTest, ReplayedChallengesGetFewAnswersAndDoNotSilenceIt) {
  config_.rate_kbps = 1;
  start(0);
  say({0});
  const Packet challenge = tape_.back();
  connected_ = false;
  now_ += std::chrono::seconds(1);
  const std::uint64_t sent = radios_[0]->counts().sent;
  for (int i = 0; i < 50; ++i) deliver(0, challenge);
  EXPECT_EQ(radios_[0]->counts().sent - sent, 3U);
  EXPECT_TRUE(radios_[0]->has_room(now_));
}

TEST_F(TeamRadioTest, NeedsNoCommonClockButWarnsOfItsLack) {
  clock_offset_ = std::chrono::hours(5);
  say({0});
  say({1});
  EXPECT_EQ(heard_[0], (Packets{{1}}));
  EXPECT_THAT(radios_[0]->take_warnings(), testing::ElementsAre(testing::HasSubstr("node 1 is 18000.0 s ahead")));
}

TEST_F(TeamRadioTest, KeepsToItsRateOverAllPeersAndIsSilentBeforeTheStart) {
  struct Chatterbox {
    static std::optional<Packet> next_packet(Time /*now*/) { return Packet(1000); }
  } node;
  config_.rate_kbps = 400;
  config_.peers.push_back(air_.address());
  TeamRadio radio(5, config_);
  for (int tick = -50; tick < 100; ++tick) radio.send_from(time_at(0.1 * tick), node);
  const double datagram_bits = 8 * (1000 + TeamRadio::kOverheadBytes + 28);
  EXPECT_NEAR(radio.counts().sent * datagram_bits / 10, 400e3, 10e3);
}

TEST(DatagramSeal, LaysOutTheHeaderAsDocumented) {
  const Packet datagram = DatagramSeal({}, {}).seal({RadioEnvelope::Kind::kAnswer, 3, 0x0b0a090807060504, 0x0f0e0d0c});
  EXPECT_EQ(Packet(datagram.begin(), datagram.end() - 16), (Packet{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}));
}

class TeamRadioKeys : public testing::Test {
 protected:
  TeamRadioKeys() { make_team_key_file(folder_ / "team.key"); }

  TeamRadioConfig read(const std::string& assignment) {
    YamlValue root = parse_yaml(
        "mission_start: 0\nradio: {listen: '127.0.0.1:0', peers: ['127.0.0.1:7400'], key_file: team.key}", "c.yaml");
    apply_override(root, assignment, "c.yaml");
    TeamRadioConfig config;
    KeyReader::read_map(root, "", [&](KeyReader& keys) { config = read_team_radio_keys(keys, folder_ / ""); });
    return config;
  }

  ScratchFolder folder_;
};

TEST_F(TeamRadioKeys, AKeyFileIsPrivateUniqueAndNeverReplaced) {
  using std::filesystem::perms;
  const TeamKey key = read_team_key_file(folder_ / "team.key");
  EXPECT_EQ(status(folder_ / "team.key").permissions(), perms::owner_read | perms::owner_write);
  EXPECT_THROW(make_team_key_file(folder_ / "team.key"), InputError);
  EXPECT_EQ(read("radio.rate_kbps=10").key, key);
  make_team_key_file(folder_ / "other.key");
  EXPECT_NE(read("radio.key_file=other.key").key, key);
}

TEST_F(TeamRadioKeys, TheStartIsUtcOrUnixSeconds) {
  EXPECT_EQ(read("mission_start=2026-05-04T09:30:00.25Z").mission_start.time_since_epoch().count(), 1777887000250);
  EXPECT_EQ(read("mission_start=2026-05-04 05:00:00-04:30").mission_start.time_since_epoch().count(), 1777887000000);
  EXPECT_EQ(read("mission_start=1777887000.25").mission_start.time_since_epoch().count(), 1777887000250);
}

TEST_F(TeamRadioKeys, BadKeysAreExplained) {
  folder_.write("short.key", "myotis-team-key 1 abcd\n");
  folder_.write("newer.key", "myotis-team-key 2 abcd\n");
  const std::map<std::string, std::string> cases{{"mission_start=2026-02-30T09:30:00Z", "not an instant"},
                                                 {"mission_start=2026-05-04T09:30:00", "not an instant"},
                                                 {"mission_start=nan", "not an instant"},
                                                 {"radio.listen=7400", "HOST:PORT"},
                                                 {"radio.listen=127.0.0.1:70000", "HOST:PORT"},
                                                 {"radio.peers=[]", "not a list"},
                                                 {"radio.peers=['[::1]:7400']", "same version of IP"},
                                                 {"radio.key_file=absent.key", "myotis keygen"},
                                                 {"radio.key_file=short.key", "not a team key"},
                                                 {"radio.key_file=newer.key", "newer Myotis"}};
  for (const auto& bad : cases) EXPECT_THAT(complaint_of([&] { read(bad.first); }), testing::HasSubstr(bad.second));
}

}  // namespace
}  // namespace myotis
