#include "myotis/processes/firmware/private_network.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <net/if.h>
#include <net/route.h>
#include <netinet/in.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

namespace myotis {
namespace {

struct Slots {
  std::vector<std::pair<int, std::uint16_t>> sockets_and_ports;
  int network_namespace, user_namespace;
};

/// A descriptor whose number the child can fill.
int reserve_descriptor() { return open("/dev/null", O_RDONLY | O_CLOEXEC); }

bool move_descriptor(int from, int to) { return from >= 0 && dup3(from, to, O_CLOEXEC) >= 0 && close(from) == 0; }

sockaddr socket_address(in_addr_t host, std::uint16_t port) {
  const sockaddr_in address{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(host)}};
  return std::bit_cast<sockaddr>(address);
}

bool bring_up_loopback(int socket) {
  constexpr in_addr_t kMulticastMask = 0xf0000000;
  ifreq loopback{};
  std::strcpy(loopback.ifr_name, "lo");
  loopback.ifr_flags = IFF_UP;
  // ArduPilot exits if it has no route for its multicast.
  rtentry route{.rt_dst = socket_address(INADDR_UNSPEC_GROUP, 0),
                .rt_genmask = socket_address(kMulticastMask, 0),
                .rt_flags = RTF_UP,
                .rt_dev = loopback.ifr_name};
  return ioctl(socket, SIOCSIFFLAGS, &loopback) == 0 && ioctl(socket, SIOCADDRT, &route) == 0;
}

/// In the child of a program with threads, and so with system calls alone.
bool furnish(const Slots& slots) {
  for (const auto& [slot, port] : slots.sockets_and_ports) {
    if (!move_descriptor(socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0), slot)) return false;
  }
  if (!bring_up_loopback(slots.sockets_and_ports.front().first)) return false;
  for (const auto& [slot, port] : slots.sockets_and_ports) {
    const sockaddr address = socket_address(INADDR_LOOPBACK, port);
    if (bind(slot, &address, sizeof address) != 0) return false;
  }
  return move_descriptor(open("/proc/self/ns/net", O_RDONLY), slots.network_namespace) &&
         move_descriptor(open("/proc/self/ns/user", O_RDONLY), slots.user_namespace);
}

/// A child in new namespaces, which shares our descriptors, fills the slots. Gives 0 or the errno.
int fill_in_child(const Slots& slots, int namespaces) {
  std::signal(SIGCHLD, SIG_DFL);
  const auto child = static_cast<pid_t>(syscall(SYS_clone, namespaces | CLONE_FILES | SIGCHLD, 0, 0, 0, 0));
  if (child == 0) _exit(furnish(slots) ? 0 : errno);
  int status = 0;
  if (child < 0 || TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0) return errno;
  return WIFEXITED(status) ? WEXITSTATUS(status) : EINTR;
}

}  // namespace

PrivateNetwork::PrivateNetwork(const std::vector<std::uint16_t>& ports)
    : network_namespace_(reserve_descriptor()), user_namespace_(reserve_descriptor()) {
  Slots slots{{}, network_namespace_, user_namespace_};
  for (const std::uint16_t port : ports) {
    slots.sockets_and_ports.emplace_back(reserve_descriptor(), port);
    sockets_.push_back(UdpSocket::adopt(slots.sockets_and_ports.back().first));
  }
  if (fill_in_child(slots, CLONE_NEWNET) == 0) return;
  has_own_users_ = true;
  const int error = fill_in_child(slots, CLONE_NEWUSER | CLONE_NEWNET);
  if (error == 0) return;
  close(network_namespace_);
  close(user_namespace_);
  throw std::runtime_error(fmt::format(
      "cannot make the network namespace that keeps the firmware off the network ({}); allow unprivileged user "
      "namespaces, or run with CAP_SYS_ADMIN and CAP_NET_ADMIN",
      std::strerror(error)));
}

PrivateNetwork::~PrivateNetwork() {
  close(network_namespace_);
  close(user_namespace_);
}

std::vector<std::string> PrivateNetwork::enclose(const std::vector<std::string>& command) const {
  const auto path_of = [](int descriptor) { return fmt::format("/proc/{}/fd/{}", getpid(), descriptor); };
  std::vector<std::string> words{"nsenter", "--net=" + path_of(network_namespace_)};
  if (has_own_users_) words.insert(words.end(), {"--user=" + path_of(user_namespace_), "--preserve-credentials"});
  words.emplace_back("--");
  words.insert(words.end(), command.begin(), command.end());
  return words;
}

}  // namespace myotis
