#include "myotis/links/mavlink/serial_link.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <cstring>
#include <map>

#include "myotis/core/errors.h"

namespace myotis {
namespace {

class SerialLink : public ByteLink {
 public:
  SerialLink(std::string device, speed_t speed) : device_(std::move(device)), speed_(speed) {
    if (open_device()) return;
    const int cause = errno;
    const char* cure = cause == EACCES ? "add the user to the group dialout" : "give the autopilot's serial device";
    if (cause == EWOULDBLOCK) throw InputError(device_ + " is in use; stop the other program");
    throw InputError(fmt::format("cannot open {} ({}); {}", device_, std::strerror(cause), cure));
  }
  SerialLink(const SerialLink&) = delete;
  SerialLink& operator=(const SerialLink&) = delete;
  ~SerialLink() override { close_device(); }

  std::vector<std::uint8_t> read() override {
    constexpr int kReadsBetweenReopenings = 20;
    std::vector<std::uint8_t> bytes;
    if (descriptor_ < 0 && (++reads_while_closed_ % kReadsBetweenReopenings != 0 || !open_device())) return bytes;
    std::array<std::uint8_t, 4096> piece;
    while (bytes.size() < kMostBytesPerRead) {
      const ssize_t size = ::read(descriptor_, piece.data(), piece.size());
      if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR)) close_device();
      if (size <= 0) break;
      bytes.insert(bytes.end(), piece.begin(), piece.begin() + size);
    }
    return bytes;
  }

  void write(std::span<const std::uint8_t> bytes) override {
    // Some ten setpoints.
    constexpr int kMostUnsentBytes = 512;
    int unsent = 0;
    if (descriptor_ < 0 || bytes.empty()) return;
    if (ioctl(descriptor_, TIOCOUTQ, &unsent) == 0 && unsent > kMostUnsentBytes) return;
    // A frame that is cut short fails its checksum at the other end.
    if (::write(descriptor_, bytes.data(), bytes.size()) < 0 && errno != EAGAIN && errno != EINTR) close_device();
  }

 private:
  /// Leaves the cause of a failure in errno.
  bool open_device() {
    descriptor_ = open(device_.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    termios line{};
    if (descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) == 0 && tcgetattr(descriptor_, &line) == 0) {
      cfmakeraw(&line);
      line.c_cflag = (line.c_cflag | CLOCAL | CREAD) & ~(CSTOPB | CRTSCTS);
      line.c_iflag &= ~IXOFF;
      cfsetspeed(&line, speed_);
      if (tcsetattr(descriptor_, TCSANOW, &line) == 0 && tcflush(descriptor_, TCIOFLUSH) == 0) return true;
    }
    const int cause = errno;
    close_device();
    errno = cause;
    return false;
  }

  void close_device() {
    if (descriptor_ >= 0) close(descriptor_);
    descriptor_ = -1;
  }

  std::string device_;
  speed_t speed_;
  int descriptor_ = -1;
  unsigned reads_while_closed_ = 0;
};

}  // namespace

std::unique_ptr<ByteLink> open_serial_link(const std::string& device, const std::string& baud) {
  const std::map<std::string, speed_t> speeds{
      {"57600", B57600},   {"115200", B115200},   {"230400", B230400},   {"460800", B460800},   {"500000", B500000},
      {"921600", B921600}, {"1000000", B1000000}, {"1500000", B1500000}, {"2000000", B2000000}, {"3000000", B3000000}};
  const auto speed = speeds.find(baud);
  if (speed == speeds.end()) {
    throw InputError(fmt::format("'{}' is no standard baud rate of 57600 or more; give one such as 921600", baud));
  }
  return std::make_unique<SerialLink>(device, speed->second);
}

}  // namespace myotis
