#include "myotis/links/mavlink/byte_link.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <numeric>

#include "myotis/core/errors.h"
#include "tests/links/eventually.h"

namespace myotis {
namespace {

std::vector<std::uint8_t> every_byte() {
  std::vector<std::uint8_t> bytes(256);
  std::iota(bytes.begin(), bytes.end(), 0);
  return bytes;
}

std::vector<std::uint8_t> gather(std::size_t size, const std::function<std::vector<std::uint8_t>()>& read) {
  std::vector<std::uint8_t> all;
  works_eventually([&] {
    std::ranges::copy(read(), std::back_inserter(all));
    return all.size() >= size;
  });
  return all;
}

/// The far end of a serial line, which appears under `name` as a USB adapter does.
class Pty {
 public:
  explicit Pty(std::filesystem::path name) : name_(std::move(name)) {
    unlockpt(master_);
    std::filesystem::create_symlink(ptsname(master_), name_);
  }
  ~Pty() {
    unlink(name_.c_str());
    close(master_);
  }

  std::vector<std::uint8_t> read() const {
    std::vector<std::uint8_t> bytes(4096);
    bytes.resize(std::max<ssize_t>(::read(master_, bytes.data(), bytes.size()), 0));
    return bytes;
  }
  void write(const std::vector<std::uint8_t>& bytes) const {
    EXPECT_GT(::write(master_, bytes.data(), bytes.size()), 0);
  }

 private:
  std::filesystem::path name_;
  int master_ = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
};

TEST(ByteLink, SerialCarriesEveryByteNeverBlocksAndSurvivesUnplugging) {
  const std::string device = testing::TempDir() + "myotis-tty-" + std::to_string(getpid());
  std::optional<Pty> pty(std::in_place, device);
  const auto link = open_byte_link("serial:" + device + ":921600");
  EXPECT_THAT(link->read(), testing::IsEmpty());
  pty->write(every_byte());
  EXPECT_EQ(gather(256, [&] { return link->read(); }), every_byte());
  link->write(every_byte());
  EXPECT_EQ(gather(256, [&] { return pty->read(); }), every_byte());
  EXPECT_THROW(open_byte_link("serial:" + device + ":921600"), InputError);

  for (int i = 0; i < 2000; ++i) link->write(every_byte());
  pty.reset();
  EXPECT_THAT(link->read(), testing::IsEmpty());
  link->write(every_byte());
  pty.emplace(device);
  EXPECT_TRUE(works_eventually([&] {
    pty->write({1});
    return !link->read().empty();
  }));
}

TEST(ByteLink, UdpAnswersWhoeverSpokeAndThenItsSuccessor) {
  const auto listener = open_byte_link("udpin:127.0.0.1:0");
  listener->write(every_byte());
  for (int restarts = 0; restarts < 2; ++restarts) {
    const auto caller = open_byte_link(listener->address_for_peer());
    ASSERT_TRUE(works_eventually([&] {
      caller->write(std::vector<std::uint8_t>{static_cast<std::uint8_t>(restarts)});
      return std::ranges::count(listener->read(), restarts) > 0;
    }));
    listener->write(every_byte());
    EXPECT_EQ(gather(256, [&] { return caller->read(); }), every_byte());
  }
}

TEST(ByteLink, BadAddressesAreTheUsersFault) {
  const auto taken = open_byte_link("udpin:127.0.0.1:0");
  const std::string missing = "serial:" + testing::TempDir() + "myotis-no-such-tty";
  for (const std::string& address : std::vector<std::string>{
           "", "tcp:127.0.0.1:1", "udpin:127.0.0.1", "udpin:127.0.0.1:70000", missing, missing + ":1234",
           missing + ":921600", "udpin" + taken->address_for_peer().substr(6)}) {
    EXPECT_THROW(open_byte_link(address), InputError) << address;
  }
}

}  // namespace
}  // namespace myotis
